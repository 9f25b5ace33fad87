//! The sentences of Prolog's search. A beginner reads them first, so they avoid "resolve", "select" and "literal".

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
            .map(|parent| format!("Prolog backtracks: it goes back to {}.", name(parent.id))),
    );
    sentences.extend(parent.and_then(|parent| arrival(step, parent, node)).or_else(|| step.arrival(node)));
    sentences.extend(constraints::effects(node));
    sentences.push(constraints::failure(node).unwrap_or_else(|| situation(step, node)));
    let stubs: Vec<String> = built.map(|stub| name(stub.id)).collect();
    if !stubs.is_empty() {
        let cause = match node.leaf {
            _ if node.selected_kind == Some(GoalKind::Cut) => "The cut",
            Some(Leaf::Failure) => "The exception",
            _ => "One answer is enough, so Prolog",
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
            .map(|decided| format!("So {} fails at {}.", literal(decided), name(decided.id))),
    );
    sentences
}

/// How a node follows from its parent, or `None` if the general sentence is right.
fn arrival(step: &Step, parent: &Node, node: &Node) -> Option<String> {
    let (goal, at, with) = (literal(parent), name(parent.id), with_bindings(node));
    Some(match (node.edge?, node.via) {
        (_, Some(Via::Asserted)) => format!("Prolog uses an asserted clause for {goal}{with}."),
        (Edge::Clause, _) => {
            let clause = step.trace.clauses.get(node.clause? as usize)?;
            format!(
                "Prolog uses clause {} of {} for {goal}{with}.",
                clause.number,
                shortened(&clause.predicate)
            )
        }
        (Edge::Answer, _) => format!("The table of {goal} gives an answer{with}."),
        (Edge::Negative, _) if parent.selected_kind == Some(GoalKind::Findall) => {
            "A subsidiary tree looks for all the answers that are to be collected.".into()
        }
        (Edge::Negative, _) if parent.selected_kind == Some(GoalKind::Negation) => {
            format!("To decide {goal}, a subsidiary tree looks for an answer that makes it fail.")
        }
        (Edge::Negative, _) => "A subsidiary tree tries to prove the condition.".into(),
        (Edge::Negation, _) => format!("The subsidiary tree has no answer, so {goal} holds at {at}."),
        (_, Some(Via::Caught)) => {
            format!("The catch/3 at {at} catches the exception{with}, and runs its recovery goal next.")
        }
        (_, Some(Via::Collected)) => format!("The answers are collected at {at}{with}."),
        _ => return constraints::arrival(parent, node),
    })
}

fn situation(step: &Step, node: &Node) -> String {
    let (goal, proviso) = (literal(node), constraints::proviso(node));
    let wrote =
        node.output.as_ref().map_or(String::new(), |text| format!(", which writes {:?}", shortened(text)));
    match (node.leaf, node.detail) {
        (_, Some(Detail::Endless)) => {
            format!(
                "{goal} repeats the call at {}, and would repeat it infinitely often, so Prolog's search does not finish.",
                name(node.loops_to.unwrap_or_default())
            )
        }
        (_, Some(Detail::Thrown)) => format!("{goal} raises an exception."),
        _ if node.decided_at.is_some() => {
            format!("Prolog now works on {goal}, which needs a subsidiary tree.")
        }
        (Some(Leaf::Success), _) if node.tree != 0 => {
            "No goal is left, so the subsidiary tree succeeds.".into()
        }
        (Some(Leaf::Success), _) => match &node.answer {
            Some(answer) => {
                format!("No goal is left, so {} is an answer{proviso}.", shortened(&answer.to_string()))
            }
            None => format!("No goal is left, so the query succeeds{proviso}."),
        },
        (Some(Leaf::Undefined), _) => {
            "No goal is left, but the branch depends on an undefined answer.".into()
        }
        (Some(Leaf::Cutoff), _) if step.trace.stopped.is_none() => format!("{goal} ends the run."),
        (None, _) => format!("Prolog now works on {goal}{wrote}."),
        _ => step.plain_situation(node),
    }
}
