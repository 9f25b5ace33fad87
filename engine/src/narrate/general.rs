//! The sentences that are true of the tree of any method.

use super::phrases::{atom, literal, skipped, with_bindings};
use super::step::{Moment, Occasion, Step};
use super::{cites_cases, describe};
use crate::document::{Detail, Edge, EventKind, GoalKind, Leaf, Node, Stopped, Truth, Via};
use crate::syntax::shortened;
use crate::wording::{MOST_TOLD, name};

impl Step<'_> {
    /// The sentences for a step: the node that it builds, the answers that it finds, and the negations that
    /// it decides.
    pub fn of_nodes(&self) -> Vec<String> {
        let mut sentences = self.of_built(Vec::new());
        sentences.extend(self.of_decided());
        sentences
    }

    /// The sentences for the node that the step builds. `consequences` are inserted after the sentences on
    /// its answers.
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

    /// The sentence for a new failure leaf at which SWI-Prolog would go on.
    pub fn of_occurs_check(&self) -> Option<String> {
        let node = self.nodes(EventKind::Built).find(|node| node.fails_occurs_check)?;
        Some(format!(
            "A unification for {} fails only because of the occurs check, which SWI-Prolog omits.",
            literal(node)
        ))
    }

    /// The sentence for a branch that a guard has removed.
    pub fn pruning(&self, stub: &Node) -> String {
        let goal = self.node(stub.parent).map(literal).unwrap_or_default();
        match stub.clause.and_then(|index| self.trace.clauses.get(index as usize)) {
            Some(clause) => format!(
                "Clause {} of {} is not tried for {goal}, because an earlier clause has reached its cut.",
                clause.number,
                shortened(&clause.predicate)
            ),
            None => format!(
                "The other answers of {goal} are not tried, because the cut after it has been reached."
            ),
        }
    }

    /// The sentences for the negations that become leaves in this step. A negation that holds is described
    /// at its next child instead.
    pub fn of_decided(&self) -> impl Iterator<Item = String> {
        let ended = self.nodes(EventKind::Decided).filter(|node| node.leaf.is_some());
        ended.take(MOST_TOLD).map(|node| self.verdict(node, None))
    }

    /// The method's own sentence, or else the general one. It cites the case that applies, if the method
    /// numbers its cases.
    fn sentence(&self, moment: &Moment, general: impl FnOnce() -> String) -> String {
        let words = describe(moment).unwrap_or_else(general);
        match moment.node.case.as_ref().filter(|_| cites_cases(self.trace.procedure)) {
            Some(case) => format!("{words} (case {case})."),
            None => format!("{words}."),
        }
    }

    /// The sentence on how a node follows from its parent.
    pub fn arrival(&self, node: &Node) -> Option<String> {
        let (Some(parent), Some(edge)) = (self.node(node.parent), node.edge) else {
            return match node.id {
                0 if self.trace.procedure.iterates() => {
                    Some(format!("Iteration {} starts from the query.", self.iteration))
                }
                0 => Some("The search starts from the query.".into()),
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
            Edge::Negation => format!("The branch continues after {called}."),
            Edge::Builtin => match (node.via, parent.selected_kind) {
                (Some(Via::Then), _) => "The condition holds, so the then-branch is taken.".into(),
                (Some(Via::Else), _) => "The condition does not hold, so the else-branch is taken.".into(),
                (Some(Via::Branch), _) => format!("The disjunction continues with its {label}."),
                (Some(Via::Others), _) => self.pruning(node),
                (Some(Via::Unwrapped), _) => {
                    format!("The search continues with the goal that {called} calls.")
                }
                (_, Some(GoalKind::Undefined)) => {
                    "The goal undefined is neither true nor false, so it stays undecided.".into()
                }
                (_, Some(GoalKind::Cut)) => "The cut succeeds.".into(),
                _ if node.detail == Some(Detail::Procedure) => {
                    format!("Prolog solves {called} in one step{with}.")
                }
                _ => format!("{called} holds{with}."),
            },
        })
    }

    /// The sentence on what happens at a node that has just been built.
    fn situation(&self, node: &Node) -> String {
        if node.decided_at.is_some() {
            return format!("{} is selected, and needs a subsidiary tree.", literal(node));
        }
        self.plain_situation(node)
    }

    /// Like `situation`, but it does not mention that the node waits for a subsidiary tree.
    pub fn plain_situation(&self, node: &Node) -> String {
        let selected = literal(node);
        self.sentence(&Moment { step: self, node, occasion: Occasion::Built }, || match node.leaf {
            None => format!("{selected} is selected"),
            Some(Leaf::Failure) if node.detail == Some(Detail::Repeat) => {
                let (answer, first) = (shortened(&node.goal), self.place(node.repeats));
                format!("That gives {answer}, which {first} has given already, so the branch ends")
            }
            Some(Leaf::Success) => "Nothing is left to prove, so the branch succeeds".into(),
            Some(Leaf::Failure) => format!("{selected} cannot be proved, so the branch fails"),
            Some(Leaf::Loop) => "The branch is a loop, so it stops here".into(),
            Some(Leaf::Undefined) => "Only skipped literals are left, so the branch is undefined".into(),
            Some(Leaf::Flounder) => {
                format!("{selected} has an unbound variable and cannot be decided, so the branch flounders")
            }
            Some(Leaf::Cutoff) => {
                let cause = if self.trace.stopped == Some(Stopped::Error) { "An error" } else { "A limit" };
                format!("{cause} stops the branch here; the branch has not failed")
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
            Some(Leaf::Flounder) => format!("The tree for {atom} has floundered, so {at} flounders too"),
            Some(_) => format!("{selected} at {at} is not decided, because the search was stopped"),
            None if next.is_some_and(|next| next.skipped.len() > node.skipped.len()) => skipped(&moment),
            None => format!("Every branch for {atom} fails, so {selected} holds"),
        })
    }
}
