//! Fills in the fields that the traces of the first two releases lack.
//!
//! Those traces have only the display text from which to tell `selected_kind`, `via` and `starred`. This is
//! the only place that does so; the readers of a trace use the fields.

use super::{Detail, Edge, GoalKind, Iteration, Node, Via};
use crate::options::Procedure;

/// Leaves a trace alone if it has the fields already.
pub fn add_kinds(iterations: &mut [Iteration], procedure: Procedure) {
    if iterations.iter().flat_map(|tree| &tree.nodes).any(|node| node.selected_kind.is_some()) {
        return;
    }
    for Iteration { nodes, .. } in iterations {
        for index in 0..nodes.len() {
            let (earlier, node) = (&nodes[..index], &nodes[index]);
            let parent = node.parent.and_then(|id| earlier.get(id as usize));
            let via = parent.and_then(|parent| via(parent, node, procedure));
            let node = &mut nodes[index];
            node.via = via;
            node.selected_kind = node.selected.map(|_| kind(&node.selected_text()));
            node.starred = procedure.iterates() && (node.goal == "u*" || node.goal.ends_with(", u*"));
        }
    }
}

fn starts_with_any(text: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| text.starts_with(start))
}

fn kind(literal: &str) -> GoalKind {
    match literal {
        "!" => GoalKind::Cut,
        "undefined" => GoalKind::Undefined,
        _ if starts_with_any(literal, &["¬", "\\+", "not(", "tnot(", "forall("]) => GoalKind::Negation,
        _ if literal.starts_with("findall(") => GoalKind::Findall,
        _ => GoalKind::Other,
    }
}

fn via(parent: &Node, node: &Node, procedure: Procedure) -> Option<Via> {
    match (node.edge?, node.label.as_deref()) {
        (Edge::Negation, _) => (procedure.builds_forest() && node.goal == "fail").then_some(Via::Refuted),
        // The label of a disjunction's branch has the number after the name.
        (Edge::Clause | Edge::Builtin, Some(label)) => Via::from_name(label.split(' ').next()?),
        (Edge::Builtin, None) if parent.selected_kind == Some(GoalKind::Findall) => {
            (procedure == Procedure::Prolog && parent.decided_at.is_some()).then_some(Via::Collected)
        }
        // The only constraint of those releases is `dif/2`. Without a variable it is a test.
        (Edge::Builtin, None) if parent.selected_text().starts_with("dif(") => {
            let literal = parent.selected_text();
            let mut words = literal.split(|c: char| !c.is_alphanumeric() && c != '_');
            let has_variable = words.any(|word| word.starts_with(|c: char| c.is_uppercase() || c == '_'));
            (procedure == Procedure::Prolog && has_variable).then_some(Via::Posted)
        }
        (Edge::Builtin, None) => {
            let is_wrapper = starts_with_any(&parent.selected_text(), &["call(", "catch(", "phrase("]);
            let is_solved = !node.bindings.0.is_empty()
                || matches!(node.detail, Some(Detail::Procedure | Detail::Completed));
            (is_wrapper && !is_solved).then_some(Via::Unwrapped)
        }
        _ => None,
    }
}
