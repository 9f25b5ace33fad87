//! What happens at a node, and what its finished subsidiary tree means for it.

mod atoms;
mod negations;

pub use atoms::{why_no_clause, why_no_loop};

use super::question::{Choice, Move, Question, Treatment};
use super::reader::Reader;
use super::situation::{Level, Situation};
use crate::document::{Detail, Edge, GoalKind, Leaf, Node, Via};
use crate::narrate::{literal, name};
use crate::record::{LiveCase, SltnfCase};
use crate::syntax::shortened;

/// The case of a node, in terms that apply to both `sltnf` and `live`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    /// An atom that is resolved with its clauses.
    Clauses,
    /// An atom whose table is complete.
    Complete,
    /// An atom that is resolved only with tabled answers, although its table is not complete.
    Consumer,
    /// A negation that is replaced by u*.
    Assumed,
    /// Any other negation.
    Negation,
}

impl Case {
    pub fn of(node: &Node) -> Option<Self> {
        let label = node.case.as_deref()?;
        Some(match (SltnfCase::from_name(label), LiveCase::from_name(label)) {
            (Some(SltnfCase::Leaf), _) | (None, None) => return None,
            (Some(SltnfCase::Clauses), _) | (_, Some(LiveCase::Untabled | LiveCase::IdleTable)) => {
                Self::Clauses
            }
            (Some(SltnfCase::CompleteTable), _) | (_, Some(LiveCase::CompleteTable)) => Self::Complete,
            (Some(SltnfCase::DescendantLoop), _) | (_, Some(LiveCase::OpenTable | LiveCase::DoneTable)) => {
                Self::Consumer
            }
            (Some(SltnfCase::NegativeLoop | SltnfCase::UndefinedByTree), _)
            | (_, Some(LiveCase::Assumed)) => Self::Assumed,
            _ => Self::Negation,
        })
    }
}

/// The parts of a question that depend on the kind of node.
struct Offer {
    hint: String,
    /// The choices to offer. The right treatment is added if it is not among them.
    treatments: Vec<Treatment>,
    /// Why the right treatment applies.
    fact: String,
    /// Why some of the wrong treatments do not apply. For the other wrong ones, `fact` is given as the
    /// reason.
    objections: Vec<(Treatment, String)>,
}

impl Offer {
    fn new(hint: &str, treatments: &[Treatment], fact: String) -> Self {
        Self { hint: hint.into(), treatments: treatments.into(), fact, objections: Vec::new() }
    }
}

pub fn question(at: &Situation, reader: &mut Reader, id: u32, is_verdict: bool) -> Question {
    let node = at.node(id);
    let has_tree = at.subsidiary(id).is_some();
    let right = if has_tree && !is_verdict { Treatment::Subsidiary } else { outcome(at, node) };
    let mut offer = match Case::of(node) {
        _ if is_verdict => negations::after_tree(at, node, right),
        _ if node.selected.is_none() => of_leaf(at, node, right),
        Some(Case::Assumed | Case::Negation) => negations::before_tree(at, reader, node, right),
        _ if has_tree => negations::before_tree(at, reader, node, right),
        Some(_) => atoms::offer(at, reader, node, right),
        None if at.is_prolog() && atoms::is_called(reader, node, right) => {
            atoms::offer(at, reader, node, right)
        }
        None => of_builtin(at, node, right),
    };
    offer.treatments.retain(|&treatment| level_of(treatment, at) <= at.level);
    if !offer.treatments.contains(&right) {
        offer.treatments.push(right);
    }
    let choice = |&treatment: &Treatment| {
        let objection = offer.objections.iter().find(|(wrong, _)| *wrong == treatment && treatment != right);
        let reason = objection.map_or(&offer.fact, |(_, reason)| reason).clone();
        Choice::new(label(treatment, node), Move::Treat(treatment), treatment == right, reason)
    };
    let prompt = match node.selected {
        _ if is_verdict => {
            format!("The subsidiary tree of {} is finished. What happens to {}?", name(id), literal(node))
        }
        Some(_) => format!("What happens to {} at {}?", literal(node), name(id)),
        None if node.repeats.is_some() => {
            format!("The step to {} gives {}. What happens there?", name(id), shortened(&node.goal))
        }
        None => format!("What happens at {}?", name(id)),
    };
    let is_plain = match right {
        Treatment::Success => true,
        Treatment::Clause => node.table.is_none(),
        Treatment::Holds => node.case.is_none() && !has_tree && !is_cut(node),
        _ => false,
    };
    let choices = offer.treatments.iter().map(choice).collect();
    Question { is_routine: is_plain, ..at.question(Some(id), prompt, &offer.hint, choices) }
}

/// The level that a student needs to understand a choice.
fn level_of(treatment: Treatment, at: &Situation) -> Level {
    match treatment {
        // Under Prolog, this choice is offered only at a goal that has such a tree, which need not be a negation.
        Treatment::Subsidiary if !at.is_prolog() => Level::Negation,
        Treatment::Flounder => Level::Floundering,
        Treatment::Star | Treatment::Undefined => Level::Undefined,
        _ => Level::Definite,
    }
}

/// What finally happens at a node. Building a subsidiary tree does not count.
fn outcome(at: &Situation, node: &Node) -> Treatment {
    let Some(child) = at.children(node.id).next() else {
        return match (node.leaf, node.detail) {
            (_, Some(Detail::Repeat)) => Treatment::Repeat,
            (_, Some(Detail::Endless)) => Treatment::Endless,
            (_, Some(Detail::Thrown)) => Treatment::Thrown,
            (Some(Leaf::Success), _) => Treatment::Success,
            (Some(Leaf::Undefined), _) => Treatment::Undefined,
            (Some(Leaf::Flounder), _) => Treatment::Flounder,
            _ => Treatment::Failure,
        };
    };
    match (child.edge, child.via) {
        (Some(Edge::Clause), _) => Treatment::Clause,
        (Some(Edge::Answer), _) => Treatment::Answer,
        (Some(Edge::Loop), _) => Treatment::Loop,
        (_, Some(Via::Then)) => Treatment::Then,
        (_, Some(Via::Else)) => Treatment::Else,
        (_, Some(Via::Branch | Via::Unwrapped | Via::Choice)) => Treatment::Inside,
        _ if Case::of(node) == Some(Case::Assumed) => Treatment::Star,
        _ if node.selected_kind == Some(GoalKind::Undefined) && !at.is_prolog() => Treatment::Star,
        _ if is_cut(node) && !removed_by(at, node).is_empty() => Treatment::Cut,
        _ => Treatment::Holds,
    }
}

fn is_cut(node: &Node) -> bool {
    node.selected_kind == Some(GoalKind::Cut)
}

/// The nodes that stand for the branches that a cut removes.
fn removed_by<'s>(at: &Situation<'s>, cut: &'s Node) -> Vec<&'s Node> {
    if at.is_prolog() {
        return at.tree.nodes[cut.id as usize + 1..].iter().take_while(|node| node.is_pruned()).collect();
    }
    // A guard's cut affects the built-ins before it in its clause, and the atom that the clause resolves.
    let branch: Vec<&Node> = [cut].into_iter().chain(at.above(cut)).collect();
    let reach = branch.iter().position(|node| node.edge == Some(Edge::Clause)).unwrap_or(branch.len() - 1);
    let parents = branch[..=reach].iter().filter_map(|node| node.parent);
    parents.flat_map(|parent| at.children(parent)).filter(|child| child.is_pruned()).collect()
}

fn label(treatment: Treatment, node: &Node) -> &'static str {
    match treatment {
        Treatment::Clause => "A clause resolves it",
        Treatment::Answer => "An answer from its table resolves it",
        Treatment::Loop => "It loops",
        Treatment::Subsidiary => "It gets a subsidiary tree",
        Treatment::Holds if is_cut(node) => "It succeeds, and removes nothing",
        Treatment::Holds => "It succeeds",
        Treatment::Star => "It becomes u*",
        Treatment::Cut => "It succeeds, and removes other branches",
        Treatment::Then => "The condition succeeds",
        Treatment::Else => "The condition fails",
        Treatment::Inside => "The goals inside it are tried",
        Treatment::Success => "The branch succeeds",
        Treatment::Failure if node.selected.is_none() => "The branch fails",
        Treatment::Failure => "It fails",
        Treatment::Undefined => "The branch is undefined",
        Treatment::Flounder => "It flounders",
        Treatment::Repeat => "The branch repeats an answer, and ends",
        Treatment::Endless => "It repeats and never finishes",
        Treatment::Thrown => "It raises an exception",
    }
}

/// Why propagation fails at a node, as the end of a sentence.
fn conflict(node: &Node) -> String {
    node.emptied
        .as_ref()
        .map_or_else(|| "violates a constraint".into(), |name| format!("leaves no value for {name}"))
}

/// The offer for a node that has no literal to select.
fn of_leaf(at: &Situation, node: &Node, right: Treatment) -> Offer {
    use Treatment::{Failure, Repeat, Success, Undefined};
    let fact = match (right, node.repeats) {
        (_, Some(first)) => format!(
            "The table already has that answer from {}{}, so the branch ends.",
            name(first.node),
            if first.iteration == at.tree.number {
                String::new()
            } else {
                format!(" of iteration {}", first.iteration)
            }
        ),
        (Success, _) => "No goal is left to prove, so the branch succeeds.".into(),
        (Undefined, _) if at.is_prolog() => {
            "No goal is left, but the branch depends on an undefined answer.".into()
        }
        (Undefined, _) => "Only u* is left, so the branch neither succeeds nor fails.".into(),
        _ => format!("The choice {}, so the branch fails.", conflict(node)),
    };
    let hint = match node.via {
        Some(Via::Choice) => {
            "Compare the choice with the constraints. Does each variable still have a possible value?"
        }
        _ => "Look at what is left to prove. A branch fails only at a goal that cannot be proved.",
    };
    match (at.is_prolog(), at.is_live()) {
        (true, _) => Offer::new(hint, &[Success, Failure], fact),
        (_, false) => Offer::new(hint, &[Success, Undefined, Failure], fact),
        (_, true) => Offer {
            objections: vec![(
                Repeat,
                "This branch does not repeat an answer that is already in a table.".into(),
            )],
            ..Offer::new(
                "Look at what is left to prove. If the branch gives an answer, check whether its table already has that answer.",
                &[Success, Undefined, Repeat, Failure],
                fact,
            )
        },
    }
}

/// The offer for a built-in, a cut, or a construct that needs no subsidiary tree.
fn of_builtin(at: &Situation, node: &Node, right: Treatment) -> Offer {
    use Treatment::{Cut, Else, Failure, Flounder, Holds, Inside, Star, Then, Thrown};
    let (goal, via) = (literal(node), at.children(node.id).next().and_then(|child| child.via));
    let hint = "This goal is built in, so the program has no clauses for it. Decide it with the values that its variables have now.";
    match right {
        _ if is_cut(node) => {
            let fact = match removed_by(at, node).first().and_then(|stub| Some((stub, stub.parent?))) {
                Some((stub, parent)) => {
                    format!(
                        "A cut always succeeds. Because of this cut, {} does not try {}.",
                        name(parent),
                        at.way_to(stub)
                    )
                }
                None => {
                    "A cut always succeeds. This cut finds no untried branch that it could remove.".into()
                }
            };
            let hint = "A cut removes the later clauses of its call, and the other answers of the goals before it in its clause. Is there such a clause or answer here?";
            Offer::new(hint, &[Cut, Holds, Failure], fact)
        }
        Inside if via == Some(Via::Choice) => {
            Offer::new(hint, &[], format!("{goal} makes a choice for one variable."))
        }
        Inside => Offer::new(hint, &[], format!("The search continues with the goals inside {goal}.")),
        Then => Offer::new(hint, &[Then, Else], format!("The condition of {goal} succeeds.")),
        Else => Offer::new(hint, &[Then, Else], format!("The condition of {goal} fails.")),
        _ => {
            let with = at.children(node.id).next().map(crate::narrate::with_bindings).unwrap_or_default();
            let fact = match right {
                Star => "The goal undefined is neither true nor false.".into(),
                Flounder => format!("{goal} cannot be decided while it has a variable without a value."),
                Thrown => format!("{goal} raises an exception, and a catch/3 catches it."),
                Failure if node.emptied.is_some() => format!("{goal} {}.", conflict(node)),
                Failure => format!("{goal} is built in, and it fails with these arguments."),
                _ if via == Some(Via::Posted) => {
                    format!("{goal} is stored as a constraint, and succeeds{with}.")
                }
                _ if via == Some(Via::Suspended) => {
                    format!("{goal} succeeds now, and the goal inside it waits.")
                }
                _ => format!("{goal} is built in, and succeeds{with}."),
            };
            Offer::new(hint, &[Holds, Failure], fact)
        }
    }
}
