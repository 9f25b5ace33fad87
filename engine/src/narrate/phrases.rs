//! Parts of sentences that several methods use.

use super::step::Moment;
use crate::document::{Edge, Node};
use crate::syntax::shortened;
use crate::wording::name;

/// The selected literal, short enough for a sentence.
pub fn literal(node: &Node) -> String {
    shortened(&node.selected_text())
}

/// The selected literal without its `¬`.
pub fn atom(node: &Node) -> String {
    let literal = literal(node);
    literal.strip_prefix('¬').unwrap_or(&literal).into()
}

/// The bindings of the edge into a node, as the end of a sentence.
pub fn with_bindings(node: &Node) -> String {
    if node.bindings.0.is_empty() {
        String::new()
    } else {
        format!(", with {}", shortened(&node.bindings.to_string()))
    }
}

pub fn clauses_tried(literal: &str) -> String {
    format!("{literal} is selected, and its clauses are tried")
}

pub fn unresolved(literal: &str) -> String {
    format!("Nothing resolves {literal}, so the branch fails")
}

pub const STARRED_LEAF: &str = "Only u* is left, so the branch neither succeeds nor fails";

/// The sentence for an atom that is resolved with its tabled answers, if it has any, and then with its clauses.
pub fn answers_and_clauses(moment: &Moment) -> String {
    let (literal, step) = (moment.literal(), moment.step);
    let first = step.node(step.forest.children(moment.node.id).first().copied());
    match first.and_then(|child| child.edge) {
        Some(Edge::Answer) => {
            format!("{literal} is selected; its tabled answers are tried first, then its clauses")
        }
        _ => clauses_tried(&literal),
    }
}

pub fn complete_table(literal: &str) -> String {
    format!("The table of {literal} is complete, so only its answers are used, and no clause is tried")
}

pub fn empty_table(literal: &str) -> String {
    format!("The table of {literal} is complete and empty, so the branch fails")
}

pub fn descendant_loop(moment: &Moment) -> String {
    let ancestor = name(moment.node.loops_to.unwrap_or_default());
    format!(
        "{} is a variant of its ancestor at {ancestor}, so its clauses are not used again",
        moment.literal()
    )
}

/// The sentence for a negative loop. `fate` says what happens to the negation.
pub fn negative_loop(moment: &Moment, fate: &str) -> String {
    let root = name(moment.node.loops_to.unwrap_or_default());
    format!(
        "{} is already being proved at the root {root}; this is a negative loop, so {} is {fate}",
        moment.atom(),
        moment.literal()
    )
}

pub fn skipped(moment: &Moment) -> String {
    format!("The tree for {} is undefined, so {} is skipped", moment.atom(), moment.literal())
}
