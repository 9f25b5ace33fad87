//! The sentences of Prolog's search.

use super::constraints;
use super::phrases::{literal, with_bindings};
use super::step::Step;
use crate::document::{Detail, Edge, EventKind, GoalKind, Leaf, Node, Via};
use crate::syntax::shortened;
use crate::wording::{MOST_TOLD, listed, name};

pub fn tell(step: &Step) -> Vec<String> {
    let mut built = step.nodes(EventKind::Built);
    let Some(node) = built.next() else { return Vec::new() };
    let parent = step.node(node.parent);
    let mut sentences = Vec::from_iter(
        parent
            .filter(|parent| step.has_earlier_child(parent, node) && node.via != Some(Via::Caught))
            .map(|parent| format!("The search backtracks to {}.", name(parent.id))),
    );
    sentences.extend(parent.and_then(|parent| arrival(parent, node)).or_else(|| step.arrival(node)));
    sentences.extend(constraints::effects(node));
    sentences.push(constraints::failure(node).unwrap_or_else(|| situation(step, node)));
    let stubs: Vec<String> = built.map(|stub| name(stub.id)).collect();
    if !stubs.is_empty() {
        let cause = match node.leaf {
            _ if node.selected_kind == Some(GoalKind::Cut) => "The cut",
            Some(Leaf::Failure) => "The exception",
            _ => "One solution is enough, which",
        };
        sentences.push(format!(
            "{cause} removes {} {}.",
            if stubs.len() == 1 { "the branch" } else { "the branches" },
            listed(&stubs)
        ));
    }
    let ended = step.nodes(EventKind::Decided).filter(|decided| decided.leaf == Some(Leaf::Failure));
    sentences.extend(
        ended
            .take(MOST_TOLD)
            .map(|decided| format!("That decides {} at {}: it fails.", literal(decided), name(decided.id))),
    );
    sentences
}

/// How a node follows from its parent, or `None` if the general sentence is right.
fn arrival(parent: &Node, node: &Node) -> Option<String> {
    let (goal, at, with) = (literal(parent), name(parent.id), with_bindings(node));
    Some(match (node.edge?, node.via) {
        (_, Some(Via::Asserted)) => format!("A clause that was asserted resolves {goal}{with}."),
        (Edge::Answer, _) => format!("The table of {goal} gives an answer{with}."),
        (Edge::Negative, _) if parent.selected_kind == Some(GoalKind::Findall) => {
            "A subsidiary tree looks for every solution of its goal.".into()
        }
        (Edge::Negative, _) if parent.selected_kind == Some(GoalKind::Negation) => {
            format!("To decide {goal}, a subsidiary tree looks for a solution that refutes it.")
        }
        (Edge::Negative, _) => "A subsidiary tree looks for a solution of the condition.".into(),
        (Edge::Negation, _) => format!("The subsidiary tree has no solution, so {goal} holds at {at}."),
        (_, Some(Via::Caught)) => {
            format!("The catch/3 at {at} takes the exception{with}, and its recovery is next.")
        }
        (_, Some(Via::Collected)) => format!("The solutions are collected at {at}{with}."),
        _ => return constraints::arrival(parent, node),
    })
}

fn situation(step: &Step, node: &Node) -> String {
    let (goal, proviso) = (literal(node), constraints::proviso(node));
    let wrote =
        node.output.as_ref().map_or(String::new(), |text| format!(", and writes {:?}", shortened(text)));
    match (node.leaf, node.detail) {
        (_, Some(Detail::Endless)) => {
            format!(
                "{goal} repeats its ancestor at {}, and will for ever: Prolog never gets past this node.",
                name(node.loops_to.unwrap_or_default())
            )
        }
        (_, Some(Detail::Thrown)) => format!("{goal} raises an exception."),
        _ if node.decided_at.is_some() => format!("{goal} is selected, and needs a tree of its own."),
        (Some(Leaf::Success), _) if node.tree != 0 => {
            "No goal is left: the subsidiary tree has a solution.".into()
        }
        (Some(Leaf::Success), _) => match &node.answer {
            Some(answer) => {
                format!("No goal is left, so {} is an answer{proviso}.", shortened(&answer.to_string()))
            }
            None => format!("No goal is left, so the query succeeds{proviso}."),
        },
        (Some(Leaf::Undefined), _) => "No goal is left, but the branch rests on an undefined answer.".into(),
        (Some(Leaf::Cutoff), _) if step.trace.stopped.is_none() => format!("{goal} ends the run."),
        (None, _) => format!("{goal} is selected{wrote}."),
        _ => step.plain_situation(node),
    }
}
