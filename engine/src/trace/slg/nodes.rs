//! Writes the nodes of a forest to the record.

use super::tables::Delayed;
use crate::document::{Detail, Edge, Leaf, Node, Operation, TextRange, Via};
use crate::record::Link;
use crate::trace::branch::GoalText;
use crate::trace::run::Run;

/// Adds a child without bindings to the latest step. `parent` is a node and its depth. The caller must have taken the child from the budget.
pub fn add(run: &mut Run, (parent, depth): (u32, u32), operation: Operation, goal: &str) -> u32 {
    let (edge, detail) = match operation {
        Operation::Completion => (Edge::Builtin, Some(Detail::Completed)),
        Operation::Simplification => (Edge::Negation, Some(Detail::Simplified)),
        Operation::AnswerCompletion => (Edge::Negation, Some(Detail::Unsupported)),
        _ => (Edge::Negation, None),
    };
    let id = run.record.add_node_to_step(Some(Link { parent, edge, depth: depth + 1 }), 0);
    run.record.edit(id, |node| {
        (node.case, node.detail, node.goal) = (Some(operation.name().into()), detail, goal.into())
    });
    run.charge_node(id);
    id
}

/// Like `add`, for a child `fail` that records that its parent has failed.
pub fn add_failure(run: &mut Run, parent: (u32, u32), operation: Operation) -> u32 {
    let id = add(run, parent, operation, "fail");
    run.record.write(|record| {
        record.set_via(id, Via::Refuted);
        record[id].leaf = Some(Leaf::Failure);
    });
    id
}

/// Makes a leaf of a node that an earlier step built. The event belongs to the latest step.
pub fn decide(run: &mut Run, id: u32, leaf: Leaf, detail: Option<Detail>) {
    run.record.write(|record| {
        (record[id].leaf, record[id].detail) = (Some(leaf), detail.or(record[id].detail));
        record.decide(id);
    });
}

/// Writes a node as `Head :- Delayed | Goals`. Delayed literals past `max_goal_length` show as `…`.
pub fn write(run: &mut Run, id: u32, head: &str, delayed: &[Delayed], goals: &GoalText) {
    let max_length = run.task.options.limits.max_goal_length as usize;
    run.record.edit(id, |node| write_to(node, max_length, head, delayed, goals));
}

fn write_to(node: &mut Node, max_length: usize, head: &str, delayed: &[Delayed], goals: &GoalText) {
    let (mut text, mut position) = (String::new(), 0);
    let mut append = |part: &str| -> TextRange {
        let start = position;
        text.push_str(part);
        position += part.chars().count() as u32;
        (start, position)
    };
    let (_, start) = append(&format!("{head} :- "));
    for (index, literal) in delayed.iter().enumerate() {
        let (_, at) = append(if index == 0 { "" } else { ", " });
        let is_elided = (at - start) as usize > max_length;
        node.delayed.push(append(if is_elided { "…" } else { &literal.text }));
        if is_elided {
            break;
        }
    }
    append(if delayed.is_empty() { "|" } else { " |" });
    if let Some((start, end)) = goals.selected {
        let (_, offset) = append(" ");
        append(&goals.text);
        node.selected = Some((offset + start, offset + end));
        node.literals = goals.literals.iter().map(|(start, end)| (offset + start, offset + end)).collect();
        node.selected_kind = goals.selected_kind;
        node.words.clone_from(&goals.words);
        node.selectable.clone_from(&goals.selectable);
    }
    node.goal = text;
}

/// A conditional answer as a clause of the residual program.
pub fn clause(head: &str, delayed: &[Delayed]) -> String {
    let body: Vec<&str> = delayed.iter().map(|literal| literal.text.as_str()).collect();
    format!("{head} :- {}", body.join(", "))
}
