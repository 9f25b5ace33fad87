//! The questions whose reply is a node higher up: where a loop leads, and where the search goes back to.

use super::question::{Choice, Move, Question};
use super::reader::Reader;
use super::situation::Situation;
use super::treatment::why_no_loop;
use crate::document::{Detail, Edge, EventKind, Node};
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
                    "{} comes from a clause for {}, and is a variant of it.",
                    literal(node),
                    literal(other)
                ),
            ),
            false => choice(other, false, why_no_loop(at, reader, node, Some(other))),
        });
    let prompt = format!("Which node does {} at {} loop back to?", literal(node), name(id));
    let hint = "Go up through the atoms whose clauses it comes from. Look for one that is the same but for the names of its variables.";
    at.question(Some(id), prompt, hint, choices.collect())
}

pub fn backtracking(at: &Situation, from: u32, to: Option<u32>) -> Question {
    let (ended, target) = (at.node(from), to.map(|to| at.node(to)));
    let mut above: Vec<&Node> = at.above(ended).collect();
    // After a soft cut, Prolog goes back into a subsidiary tree that it has left.
    above.extend(target.filter(|target| above.iter().all(|other| other.id != target.id)));
    sort_by_rank(&mut above, |node| (u32::MAX - node.id).into());
    let right = above.iter().position(|other| Some(other.id) == to).unwrap_or(above.len());
    let pending = target.map(|target| pending(at, ended, target));
    let too_far = || {
        format!(
            "The search goes back to the nearest node that has work left. On the way up from {}, it first meets one that {}.",
            name(from),
            pending.as_ref().map_or("", |(short, _)| *short)
        )
    };
    let mut choices: Vec<Choice> = (at.some_around(above, right).into_iter())
        .map(|node| match (&pending, to) {
            (Some((_, reason)), Some(to)) if node.id == to => choice(node, true, reason.clone()),
            (_, Some(to)) if node.id < to => choice(node, false, too_far()),
            _ => choice(node, false, exhausted(at, ended, node)),
        })
        .collect();
    let finished = if to.is_none() { "No node has anything left to try.".into() } else { too_far() };
    choices.push(Choice::new("Nowhere: the tree is finished", Move::Finish, to.is_none(), finished));
    let prompt = format!("The branch ends at {}. Where does the search go back to?", name(from));
    let hint = "Climb from the leaf. Stop at the first node that has a clause or an answer left, or whose subsidiary tree is now finished.";
    Question { is_routine: right == 0, ..at.question(Some(from), prompt, hint, choices) }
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
            ("catches the exception", format!("The catch/3 at {place} takes the exception."))
        }
        _ if target.decided_at.is_some() && !is_decided => (
            "is waiting for its subsidiary tree",
            format!(
                "The subsidiary tree of {place} has done its work, so {} can be decided.",
                literal(target)
            ),
        ),
        Some(next) if next.edge == Some(Edge::Clause) => {
            ("has a clause left", format!("{place} has a clause left to try."))
        }
        Some(next) if next.edge == Some(Edge::Answer) => {
            ("has an answer left", format!("{place} has an answer left to take."))
        }
        _ => (
            "has another way to succeed",
            format!("{} at {place} has another way to succeed.", literal(target)),
        ),
    }
}

/// Why the search does not stop at a node when it goes back.
fn exhausted(at: &Situation, ended: &Node, node: &Node) -> String {
    let (place, goal, children) = (name(node.id), literal(node), at.children(node.id));
    let is_proved = at.is_live()
        && node.table.is_some_and(|table| {
            at.events.iter().any(|event| event.kind == EventKind::Completed && event.table == Some(table))
        });
    match (children.clone().find(|child| child.is_pruned()), children.last()) {
        _ if ended.detail == Some(Detail::Thrown) => {
            format!("The exception passes over {place}: only a catch/3 that fits can take it.")
        }
        (Some(stub), _) => {
            let by = stub.source.map_or_else(|| "a cut".into(), |source| name(source.node));
            format!("{place} had {} left, but {by} has removed it.", at.way_to(stub))
        }
        (_, Some(last)) if matches!(last.edge, Some(Edge::Clause | Edge::Answer | Edge::Loop)) => {
            match (super::treatment::why_no_clause(node), is_proved) {
                (Some(_), _) => {
                    format!("{goal} at {place} uses no clause, and has no answer left that it may take.")
                }
                (None, true) => {
                    format!("The table of {goal} is complete, so {place} has nothing left to try.")
                }
                (None, false) => format!("{place} has no clause left whose head unifies with {goal}."),
            }
        }
        _ => format!("{goal} at {place} has no other way to succeed."),
    }
}
