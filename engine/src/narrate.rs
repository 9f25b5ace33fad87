//! A trace in sentences, step by step.
//!
//! The sentences here hold of any method. Where a method has a case of its own to explain, its
//! words take their place.

use crate::document::{Edge, EventKind, Leaf, Node, Stopped, Trace, Truth};
use crate::record::{Branch, Forest};
use crate::syntax::{shortened, subscript};

/// A step tells of no more than this many new answers, and this many decided negations.
const MOST_TOLD: usize = 3;

/// A node's name, such as `N₁₂`.
pub fn name(id: u32) -> String {
    format!("N{}", subscript(id))
}

/// What happens when a node is built: how it follows from its parent, which case applies at it,
/// and what it settles. Empty if there is no such node. For many steps, [`events`] is faster.
pub fn step(trace: &Trace, iteration: usize, id: u32) -> String {
    let Some(tree) = trace.iterations.get(iteration).filter(|tree| (id as usize) < tree.nodes.len()) else {
        return String::new();
    };
    let forest = Forest::new(tree);
    events(trace, iteration, &forest, forest.built_at(id))
}

/// What happens in a step of an iteration, whose forest is given. Empty if there is no such step.
pub fn events(trace: &Trace, iteration: usize, forest: &Forest, step: u32) -> String {
    let Some(tree) = trace.iterations.get(iteration) else { return String::new() };
    let story = Story { trace, iteration, nodes: &tree.nodes };
    let nodes_of = |kind: EventKind| {
        let events = forest.events_at(step).iter().filter(move |event| event.kind == kind);
        events.filter_map(|event| story.node(event.node))
    };
    let mut sentences = Vec::new();
    for node in nodes_of(EventKind::Built) {
        sentences.extend(story.arrival(node));
        sentences.extend(node.found.iter().take(MOST_TOLD).map(|found| {
            let kind = if found.truth == Truth::True { "answer" } else { "u* answer" };
            format!("{} is a new {kind} for its table.", shortened(&found.answer))
        }));
        sentences.push(story.situation(node));
    }
    // A negation that goes on says so at its next child.
    let ended = nodes_of(EventKind::Decided).filter(|node| node.leaf.is_some());
    sentences.extend(ended.take(MOST_TOLD).map(|node| story.verdict(node, None)));
    sentences.join(" ")
}

/// When something is said of a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Occasion {
    /// It has been built, and needs no subsidiary tree.
    Built,
    /// Its subsidiary tree is finished.
    Decided,
}

/// What a method is asked to describe.
pub(crate) struct Moment<'t> {
    pub node: &'t Node,
    pub occasion: Occasion,
}

impl Moment<'_> {
    /// The selected literal.
    pub fn literal(&self) -> String {
        literal(self.node)
    }

    /// The atom of the selected literal.
    pub fn atom(&self) -> String {
        atom(self.node)
    }
}

fn literal(node: &Node) -> String {
    shortened(&node.selected_text())
}

fn atom(node: &Node) -> String {
    literal(node).trim_start_matches('¬').into()
}

pub(crate) fn clauses_tried(literal: &str) -> String {
    format!("{literal} is selected, and its clauses are tried")
}

pub(crate) fn unresolved(literal: &str) -> String {
    format!("Nothing resolves {literal}, so the branch fails")
}

/// `fate` is what becomes of the negation.
pub(crate) fn negative_loop(moment: &Moment, fate: &str) -> String {
    let root = name(moment.node.loops_to.unwrap_or_default());
    format!("{} is the root at {root}, a negative loop, so {} is {fate}", moment.atom(), moment.literal())
}

pub(crate) fn skipped(moment: &Moment) -> String {
    format!("The tree for {} is undefined, so {} is skipped", moment.atom(), moment.literal())
}

/// The summary of an iteration in which the run was stopped.
pub(crate) fn halted(stopped: Stopped) -> &'static str {
    match stopped {
        Stopped::Error => "An error stopped the evaluation, and the open branches are cut off.",
        _ => "A limit stopped the tree; nothing is known of the branches that are cut off.",
    }
}

struct Story<'t> {
    trace: &'t Trace,
    iteration: usize,
    nodes: &'t [Node],
}

impl Story<'_> {
    fn node(&self, id: Option<u32>) -> Option<&Node> {
        self.nodes.get(id? as usize)
    }

    /// The method's words or else the general ones, ended with the case that applies.
    fn sentence(&self, moment: &Moment, general: impl FnOnce() -> String) -> String {
        let words = self.trace.procedure.describe(moment).unwrap_or_else(general);
        match &moment.node.case {
            Some(case) => format!("{words} (case {case})."),
            None => format!("{words}."),
        }
    }

    /// How a node follows from its parent.
    fn arrival(&self, node: &Node) -> Option<String> {
        let (Some(parent), Some(edge)) = (self.node(node.parent), node.edge) else {
            return match node.id {
                0 if self.trace.procedure.iterates() => {
                    Some(format!("Iteration {} starts from the goal.", self.iteration))
                }
                0 => Some("The search starts from the goal.".into()),
                _ => Some("A new tree starts.".into()),
            };
        };
        let pairs: Vec<String> =
            node.bindings.0.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        let with =
            if pairs.is_empty() { String::new() } else { format!(", with {}", shortened(&pairs.join(", "))) };
        let (called, label) = (literal(parent), node.label.as_deref().unwrap_or_default());
        Some(match edge {
            Edge::Clause => {
                let clause = self.trace.clauses.get(node.clause? as usize)?;
                format!(
                    "Clause {} of {} resolves {called}{with}.",
                    clause.number,
                    shortened(&clause.predicate)
                )
            }
            Edge::Answer => format!("The tabled answer {} resolves {called}{with}.", shortened(label)),
            Edge::Loop => return None,
            Edge::Negative => {
                format!("To decide {called}, a subsidiary tree tries to prove {}.", atom(parent))
            }
            Edge::Negation if parent.decided_at.is_some() => self.verdict(parent, Some(node)),
            Edge::Negation => format!("The derivation goes on past {called}."),
            Edge::Builtin => match Branch::from_label(label) {
                Some(Branch::Then) => "The condition holds, so the then-branch is taken.".into(),
                Some(Branch::Else) => "The condition does not hold, so the else-branch is taken.".into(),
                Some(Branch::Disjunct(number)) => {
                    format!("The disjunction goes on with its branch {number}.")
                }
                None if called == "undefined" => {
                    "The literal undefined is neither true nor false, and is set aside.".into()
                }
                None => format!("{called} holds{with}."),
            },
        })
    }

    /// What applies at a node that has just been built.
    fn situation(&self, node: &Node) -> String {
        let selected = literal(node);
        if node.decided_at.is_some() {
            return format!("{selected} is selected, and waits for a tree of its own.");
        }
        self.sentence(&Moment { node, occasion: Occasion::Built }, || match node.leaf {
            None => format!("{selected} is selected"),
            Some(Leaf::Success) => "No literal is left: a success leaf".into(),
            Some(Leaf::Failure) => format!("{selected} has no solution, so the branch fails"),
            Some(Leaf::Loop) => "A loop is cut here".into(),
            Some(Leaf::Undefined) => "Only skipped literals are left: an undefined leaf".into(),
            Some(Leaf::Flounder) => {
                format!("{selected} has a free variable and cannot be decided: the branch flounders")
            }
            Some(Leaf::Cutoff) => {
                let cause = if self.trace.stopped == Some(Stopped::Error) { "An error" } else { "A limit" };
                format!("{cause} cuts the branch off here; it has not failed")
            }
        })
    }

    /// What a finished subsidiary tree means for the negation above it. `next` is the child that follows.
    fn verdict(&self, node: &Node, next: Option<&Node>) -> String {
        let (selected, atom, at) = (literal(node), atom(node), name(node.id));
        let moment = Moment { node, occasion: Occasion::Decided };
        self.sentence(&moment, || match node.leaf {
            Some(Leaf::Failure) => {
                format!("The tree for {atom} has a success leaf, so {selected} fails at {at}")
            }
            Some(Leaf::Flounder) => format!("The tree for {atom} floundered, and so does {at}"),
            Some(_) => format!("{selected} at {at} is cut off undecided"),
            None if next.is_some_and(|next| next.skipped.len() > node.skipped.len()) => skipped(&moment),
            None => format!("Every branch for {atom} fails, so {selected} holds"),
        })
    }
}
