//! A trace in sentences, step by step.
//!
//! The sentences here hold of any method. Where a method has a case of its own to explain, its
//! words take their place.

use std::rc::Rc;

use crate::document::{Detail, Edge, Event, EventKind, Iteration, Leaf, Node, Origin, Stopped, Trace, Truth};
use crate::record::{Branch, Forest};
use crate::syntax::{shortened, subscript};
use crate::trace::Procedure;

/// A step tells of no more than this many new answers, and this many decided negations.
pub(crate) const MOST_TOLD: usize = 3;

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
    if iteration >= trace.iterations.len() {
        return String::new();
    }
    let mut sentences = trace.procedure.tell(&Step::new(trace, iteration, forest, step));
    // The last step says why there is no other. Some summaries say by themselves that the search is over.
    if step == forest.last_step() {
        let is_halted = matches!(trace.stopped, Some(Stopped::Limit | Stopped::Error));
        let needs_word =
            !(trace.procedure.builds_forest() || trace.procedure == Procedure::Prolog || is_halted);
        let builds = forest.events_at(step).iter().any(|event| event.kind == EventKind::Built);
        sentences.extend((needs_word && builds).then(|| "That was the last branch.".into()));
        sentences.push(trace.iterations[iteration].summary.clone());
    }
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
    pub step: &'t Step<'t>,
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

pub(crate) fn literal(node: &Node) -> String {
    shortened(&node.selected_text())
}

pub(crate) fn atom(node: &Node) -> String {
    let literal = literal(node);
    literal.strip_prefix('¬').unwrap_or(&literal).into()
}

/// The end of a sentence on an edge.
pub(crate) fn with_bindings(node: &Node) -> String {
    if node.bindings.0.is_empty() {
        String::new()
    } else {
        format!(", with {}", shortened(&node.bindings.to_string()))
    }
}

pub(crate) fn clauses_tried(literal: &str) -> String {
    format!("{literal} is selected, and its clauses are tried")
}

pub(crate) fn unresolved(literal: &str) -> String {
    format!("Nothing resolves {literal}, so the branch fails")
}

pub(crate) const STARRED_LEAF: &str = "Only u* is left: the branch neither succeeds nor fails";

/// Of an atom that is given the answers of its table, if there are any, and then its clauses.
pub(crate) fn answers_and_clauses(moment: &Moment) -> String {
    let (literal, step) = (moment.literal(), moment.step);
    let first = step.node(step.forest.children(moment.node.id).first().copied());
    match first.and_then(|child| child.edge) {
        Some(Edge::Answer) => {
            format!("{literal} is selected; its tabled answers are tried first, then its clauses")
        }
        _ => clauses_tried(&literal),
    }
}

pub(crate) fn complete_table(literal: &str) -> String {
    format!("The table of {literal} is complete, so its answers are used and no clause")
}

pub(crate) fn empty_table(literal: &str) -> String {
    format!("The table of {literal} is complete and empty, so the branch fails")
}

pub(crate) fn descendant_loop(moment: &Moment) -> String {
    let ancestor = name(moment.node.loops_to.unwrap_or_default());
    format!(
        "{} is a variant of its ancestor at {ancestor}, so its clauses are not used again",
        moment.literal()
    )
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

/// The start of a sentence on new answers, each with whether it is a u* answer.
pub(crate) fn new_answers(new: &[(Rc<str>, bool)]) -> String {
    let answer = |index: usize| {
        let (text, is_undefined) = &new[index];
        format!("{}{}", shortened(text), if *is_undefined { " (u*)" } else { "" })
    };
    match new.len() {
        1 => format!("{} is a new answer", answer(0)),
        2 => format!("{} and {} are new answers", answer(0), answer(1)),
        count => format!("{} and {} more answers are new", answer(0), count - 1),
    }
}

/// Such as "p", "p and q" or "p, q, r and 4 more".
pub(crate) fn listed(items: &[String]) -> String {
    match items {
        [] | [_] => items.concat(),
        [first @ .., last] if items.len() <= MOST_TOLD + 1 => format!("{} and {last}", first.join(", ")),
        _ => format!("{} and {} more", items[..MOST_TOLD].join(", "), items.len() - MOST_TOLD),
    }
}

/// One step of an iteration, as a method is asked to tell it.
pub(crate) struct Step<'t> {
    pub trace: &'t Trace,
    iteration: usize,
    tree: &'t Iteration,
    forest: &'t Forest,
    step: u32,
}

impl<'t> Step<'t> {
    pub fn new(trace: &'t Trace, iteration: usize, forest: &'t Forest, step: u32) -> Self {
        Self { trace, iteration, tree: &trace.iterations[iteration], forest, step }
    }

    pub fn is_in_last_iteration(&self) -> bool {
        self.iteration + 1 == self.trace.iterations.len()
    }

    pub fn node(&self, id: Option<u32>) -> Option<&'t Node> {
        self.tree.nodes.get(id? as usize)
    }

    pub fn events(&self, kind: EventKind) -> impl Iterator<Item = &'t Event> {
        self.forest.events_at(self.step).iter().filter(move |event| event.kind == kind)
    }

    /// The nodes that events of a kind happen to.
    pub fn nodes(&self, kind: EventKind) -> impl Iterator<Item = &'t Node> {
        self.events(kind).filter_map(|event| self.node(event.node))
    }

    /// The calls of the tables that events of a kind happen to.
    pub fn calls(&self, kind: EventKind) -> Vec<String> {
        self.events(kind).map(|event| self.call(event.table)).collect()
    }

    pub fn call(&self, table: Option<u32>) -> String {
        let table = table.and_then(|index| self.tree.tables.get(index as usize));
        table.map_or_else(String::new, |table| shortened(&table.call))
    }

    /// Whether something has happened to a table in this iteration so far.
    pub fn has_happened(&self, kind: EventKind, table: Option<u32>) -> bool {
        self.forest.events_through(self.step).iter().any(|event| event.table == table && event.kind == kind)
    }

    /// Whether a table that gains nothing more in this iteration holds a u* answer. Its entry does
    /// not tell, since the end of the iteration may withdraw them.
    pub fn holds_undefined(&self, index: Option<u32>) -> bool {
        let entry = |tree: &'t Iteration| tree.tables.get(index? as usize);
        let before = self.iteration.checked_sub(1).and_then(|before| entry(&self.trace.iterations[before]));
        let answered = self
            .forest
            .events_through(self.step)
            .iter()
            .filter(|event| event.table == index && event.kind == EventKind::Answered);
        let found = answered.filter_map(|event| self.node(event.node)).flat_map(|node| &node.found);
        let new = found
            .filter(|found| Some(found.table) == index && found.truth != Truth::True)
            .map(|found| &found.answer);
        let mut undefined = before.into_iter().flat_map(|table| &table.undefined).chain(new);
        undefined.any(|answer| entry(self.tree).is_some_and(|table| !table.answers.contains(answer)))
    }

    /// Whether the search has been below a node before it builds this child, in the same tree.
    pub fn has_earlier_child(&self, parent: &Node, child: &Node) -> bool {
        let mut earlier = self.forest.children(parent.id).iter().take_while(|&&id| id < child.id);
        earlier.any(|&id| self.tree.nodes[id as usize].edge != Some(Edge::Negative))
    }

    /// A node's name, with its iteration if that is another.
    pub fn place(&self, origin: Option<Origin>) -> String {
        match origin {
            Some(Origin { iteration, node }) if iteration == self.tree.number => name(node),
            Some(Origin { iteration, node }) => format!("{} of iteration {iteration}", name(node)),
            None => String::new(),
        }
    }

    /// What holds of any tree: the nodes that the step builds, their answers, and what they settle.
    pub fn of_nodes(&self) -> Vec<String> {
        let mut sentences = self.of_built(Vec::new());
        sentences.extend(self.of_decided());
        sentences
    }

    /// Of the node that the step builds. `consequences` are told right after its answers.
    pub fn of_built(&self, consequences: Vec<String>) -> Vec<String> {
        let Some(node) = self.nodes(EventKind::Built).next() else { return consequences };
        if node.is_pruned() {
            return [self.pruning(node)].into_iter().chain(consequences).collect();
        }
        let found = node.found.iter().take(MOST_TOLD).map(|found| {
            let kind = if found.truth == Truth::True { "answer" } else { "u* answer" };
            format!("{} is a new {kind} for its table.", shortened(&found.answer))
        });
        self.arrival(node)
            .into_iter()
            .chain(found)
            .chain(consequences)
            .chain([self.situation(node)])
            .collect()
    }

    /// Of a branch that a guard has removed.
    pub fn pruning(&self, stub: &Node) -> String {
        let goal = self.node(stub.parent).map(literal).unwrap_or_default();
        match stub.clause.and_then(|index| self.trace.clauses.get(index as usize)) {
            Some(clause) => format!(
                "Clause {} of {} is not tried for {goal}, since an earlier one has reached its cut.",
                clause.number,
                shortened(&clause.predicate)
            ),
            None => format!(
                "The other solutions of {goal} are not tried, since the cut after it has been reached."
            ),
        }
    }

    /// Of the negations that end in this step. One that goes on says so at its next child.
    pub fn of_decided(&self) -> impl Iterator<Item = String> {
        let ended = self.nodes(EventKind::Decided).filter(|node| node.leaf.is_some());
        ended.take(MOST_TOLD).map(|node| self.verdict(node, None))
    }

    /// The method's words or else the general ones, ended with the case that applies.
    fn sentence(&self, moment: &Moment, general: impl FnOnce() -> String) -> String {
        let words = self.trace.procedure.describe(moment).unwrap_or_else(general);
        match moment.node.case.as_ref().filter(|_| self.trace.procedure.cites_cases()) {
            Some(case) => format!("{words} (case {case})."),
            None => format!("{words}."),
        }
    }

    /// How a node follows from its parent.
    pub fn arrival(&self, node: &Node) -> Option<String> {
        let (Some(parent), Some(edge)) = (self.node(node.parent), node.edge) else {
            return match node.id {
                0 if self.trace.procedure.iterates() => {
                    Some(format!("Iteration {} starts from the goal.", self.iteration))
                }
                0 => Some("The search starts from the goal.".into()),
                _ => Some("A new tree starts.".into()),
            };
        };
        let with = with_bindings(node);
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
            Edge::Answer if self.trace.procedure.has_live_tables() => {
                format!(
                    "The answer {}, found at {}, resolves {called}{with}.",
                    shortened(label),
                    self.place(node.source)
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
                Some(Branch::Others) => self.pruning(node),
                None if called == "undefined" => {
                    "The literal undefined is neither true nor false, and is set aside.".into()
                }
                None if called == "!" => "The cut succeeds.".into(),
                None if node.detail == Some(Detail::Procedure) => {
                    format!("Prolog solves {called} in one step{with}.")
                }
                None => format!("{called} holds{with}."),
            },
        })
    }

    /// What applies at a node that has just been built.
    fn situation(&self, node: &Node) -> String {
        if node.decided_at.is_some() {
            return format!("{} is selected, and waits for a tree of its own.", literal(node));
        }
        self.plain_situation(node)
    }

    /// As `situation`, whatever the node comes to wait for.
    pub fn plain_situation(&self, node: &Node) -> String {
        let selected = literal(node);
        self.sentence(&Moment { step: self, node, occasion: Occasion::Built }, || match node.leaf {
            None => format!("{selected} is selected"),
            Some(Leaf::Failure) if node.detail == Some(Detail::Repeat) => {
                let (answer, first) = (shortened(&node.goal), self.place(node.repeats));
                format!("That gives {answer}, which {first} has given already, so the branch ends")
            }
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
        let moment = Moment { step: self, node, occasion: Occasion::Decided };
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
