//! From a goal as written to a [`Condition`], for if-then-else and for conditional loading.

use super::Loaded;
use crate::limit::LimitName;
use crate::program::Condition;
use crate::syntax::{NodeId, Problem, Span, Tree};
use crate::term::{Terms, atom};

/// Control constructs are translated by recursion, so their nesting is capped. A chain of commas
/// or of semicolons counts once.
const MAX_CONTROL_DEPTH: u32 = 250;

pub fn check_depth(depth: u32, span: Span) -> Loaded<()> {
    if depth <= MAX_CONTROL_DEPTH {
        return Ok(());
    }
    let message =
        format!("negations, disjunctions and conditions are nested more than {MAX_CONTROL_DEPTH} deep");
    let hint = "move the inner part to a predicate of its own";
    Err(Box::new(Problem::error(LimitName::ControlDepth.code(), span, message, hint)))
}

/// Takes apart conjunctions, disjunctions and negations, and leaves the rest to `leaf`. Gives `None`
/// if that does for any goal. `depth` is the nesting that the node stands in.
pub fn translate(
    terms: &mut Terms,
    tree: &Tree,
    node: NodeId,
    depth: u32,
    leaf: &mut dyn FnMut(&mut Terms, NodeId) -> Option<Condition>,
) -> Loaded<Option<Condition>> {
    check_depth(depth + 1, tree.span(node))?;
    Ok(match tree.parts(terms, node) {
        (operator @ (atom::COMMA | atom::OR), [_, _]) => {
            let parts = tree.flatten(terms, node, &[operator]).into_iter();
            let parts: Option<Vec<_>> =
                parts.map(|part| translate(terms, tree, part, depth + 1, leaf)).collect::<Loaded<_>>()?;
            parts.map(if operator == atom::COMMA { Condition::All } else { Condition::Any })
        }
        (atom::NOT | atom::NOT_WORD | atom::TNOT, &[negated]) => {
            translate(terms, tree, negated, depth + 1, leaf)?.map(Box::new).map(Condition::Not)
        }
        _ => leaf(terms, node),
    })
}
