//! The questions whose reply is a node higher up: where a loop leads, and where the search goes back to.

use super::question::{Choice, Move, Question};
use super::reader::Reader;
use super::situation::Situation;
use super::treatment::{why_no_clause, why_no_loop};
use crate::document::{Detail, Edge, EventKind, GoalKind, Leaf, Node};
use crate::narrate::{literal, name};
use crate::sorting::sort_by_rank;

fn choice(node: &Node, is_right: bool, reason: String) -> Choice {
    Choice::new(name(node.id), Move::Node(node.id), is_right, reason).with_code(&node.selected_text())
}

pub fn ancestor(at: &Situation, reader: &mut Reader, id: u32) -> Question {
    let node = at.node(id);
    let above: Vec<&Node> = at.above(node).collect();
    let right = above.iter().position(|other| Some(other.id) == node.loops_to).unwrap_or(0);
    let choices =
        at.some_around(above, right).into_iter().map(|other| match Some(other.id) == node.loops_to {
            true => choice(
                other,
                true,
                format!(
                    "The call at {} is an ancestor of {}, and the two calls are variants.",
                    name(other.id),
                    literal(node)
                ),
            ),
            false => choice(other, false, why_no_loop(at, reader, node, Some(other))),
        });
    let prompt =
        format!("{} at {} is a loop. Which node has the ancestor that it repeats?", literal(node), name(id));
    let hint = "Go up through the calls whose clauses have led to this call. Look for one that is the same, except for the names of its variables.";
    at.question(Some(id), prompt, hint, choices.collect())
}

pub fn backtracking(at: &Situation, reader: &mut Reader, from: u32, to: Option<u32>) -> Question {
    let (ended, target) = (at.node(from), to.map(|to| at.node(to)));
    let mut above: Vec<&Node> = at.above(ended).collect();
    // After a soft cut, Prolog goes back into a subsidiary tree that it has left.
    above.extend(target.filter(|target| above.iter().all(|other| other.id != target.id)));
    sort_by_rank(&mut above, |node| (u32::MAX - node.id).into());
    let right = above.iter().position(|other| Some(other.id) == to).unwrap_or(above.len());
    let pending = target.map(|target| pending(at, ended, target));
    let too_far = || {
        format!(
            "That is too far. On the way up from {}, the search first reaches a node that {}.",
            name(from),
            pending.as_ref().map_or("", |(short, _)| *short)
        )
    };
    let mut choices: Vec<Choice> = (at.some_around(above, right).into_iter())
        .map(|node| match (&pending, to) {
            (Some((_, reason)), Some(to)) if node.id == to => choice(node, true, reason.clone()),
            (_, Some(to)) if node.id < to => choice(node, false, too_far()),
            _ => choice(node, false, exhausted(at, reader, ended, node)),
        })
        .collect();
    let finished =
        if to.is_none() { "No node on this branch needs to try anything more.".into() } else { too_far() };
    choices.push(Choice::new("Nowhere: the tree is finished", Move::Finish, to.is_none(), finished));
    let prompt = format!("The branch ends at {}. Where does the search go back to?", name(from));
    let hint = format!(
        "Go up from the leaf. Stop at the first node that still has a clause or an answer to try.{}",
        if ended.tree > 0 { " Also stop at a node whose subsidiary tree is now finished." } else { "" }
    );
    Question { is_routine: right == 0, ..at.question(Some(from), prompt, &hint, choices) }
}

/// Describes the work that is left at the node to which the search goes back. The phrase does not reveal
/// which node that is; the sentence does.
fn pending(at: &Situation, ended: &Node, target: &Node) -> (&'static str, String) {
    let is_decided =
        at.events.iter().any(|event| event.kind == EventKind::Decided && event.node == Some(target.id));
    let next = at.children(target.id).find(|child| child.id >= at.built && !child.is_pruned());
    let place = name(target.id);
    match next {
        _ if ended.detail == Some(Detail::Thrown) => {
            ("catches the exception", format!("The catch/3 at {place} catches the exception."))
        }
        _ if target.decided_at.is_some() && !is_decided => (
            "is waiting for its subsidiary tree",
            format!(
                "The subsidiary tree of {place} is finished, so the search continues with {}.",
                literal(target)
            ),
        ),
        Some(next) if next.edge == Some(Edge::Clause) => {
            ("still has a clause to try", format!("{place} still has a clause to try."))
        }
        Some(next) if next.edge == Some(Edge::Answer) => {
            ("still has an answer to use", format!("{place} still has an answer to use."))
        }
        _ => (
            "has another way to succeed",
            format!("{} at {place} has another way to succeed.", literal(target)),
        ),
    }
}

/// Why the search does not stop at a node when it goes back.
fn exhausted(at: &Situation, reader: &mut Reader, ended: &Node, node: &Node) -> String {
    let (place, goal, children) = (name(node.id), literal(node), at.children(node.id));
    let is_complete = node.table.is_some_and(|table| {
        at.events.iter().any(|event| event.kind == EventKind::Completed && event.table == Some(table))
    });
    let has_proved_its_tree = node.tree > 0 && ended.tree == node.tree && ended.leaf == Some(Leaf::Success);
    let is_left_early = has_proved_its_tree && at.parent(node.tree).selected_kind == Some(GoalKind::Negation);
    let last_edge = children.clone().last().and_then(|last| last.edge);
    match (children.clone().find(|child| child.is_pruned()), last_edge) {
        _ if ended.detail == Some(Detail::Thrown) => {
            format!(
                "The exception does not stop at {place}. Only a catch/3 that matches the exception can stop it."
            )
        }
        (Some(stub), _) => {
            let by = stub.source.map_or_else(|| "a cut".into(), |source| name(source.node));
            format!("{place} had not tried {} yet, but {by} has removed that branch.", at.way_to(stub))
        }
        _ if is_left_early => {
            format!(
                "{place} is in a subsidiary tree that has succeeded. One success is enough, so the search leaves that tree."
            )
        }
        (_, Some(Edge::Answer)) if at.is_prolog() => {
            format!("{place} has used all the answers of its table.")
        }
        (_, Some(Edge::Clause | Edge::Answer | Edge::Loop)) if why_no_clause(node).is_some() => {
            format!("{goal} at {place} uses no clause, and its table has no further answer that it may use.")
        }
        (_, Some(Edge::Clause | Edge::Answer | Edge::Loop)) => match has_untried_clause(at, reader, node) {
            false => format!("{place} has no untried clause whose head unifies with {goal}."),
            true if is_complete => {
                format!("The table of {goal} is complete, so {place} needs no further clause.")
            }
            true => format!(
                "{place} has an untried clause, but that clause cannot give {goal} another answer here."
            ),
        },
        _ => format!("{goal} at {place} has no other way to succeed."),
    }
}

/// Whether a clause after the last one that a node has used may have a head that unifies with its goal.
fn has_untried_clause(at: &Situation, reader: &mut Reader, node: &Node) -> bool {
    let used = at.children(node.id).filter_map(|child| child.clause).last();
    let (text, count) =
        (node.selected_text(), used.map_or(0, |index| at.trace.clauses[index as usize].number));
    let predicate = reader.literal(&text).and_then(|atom| reader.predicate(atom));
    // The clauses of a dynamic predicate may not be those of the text.
    let predicate = predicate.filter(|predicate| !(predicate.is_dynamic && at.is_prolog()));
    let later =
        predicate.and_then(|predicate| predicate.clauses.get(count as usize..)).unwrap_or_default().to_vec();
    later.into_iter().any(|id| reader.head(id, &text).is_none_or(|head| head.obstacle.is_none()))
}
