//! From a goal as written to a [`Condition`], for if-then-else and for conditional loading.

use super::Loaded;
use crate::builtin::Builtin;
use crate::limit::LimitName;
use crate::program::{Condition, Negations};
use crate::syntax::{NodeId, Problem, Span, Tree};
use crate::term::{Term, Terms, atom};

/// Control constructs are translated by recursion, so their nesting has a limit. A chain of commas, of
/// semicolons or of else-ifs counts as one level.
pub const MAX_CONTROL_DEPTH: u32 = 250;

pub fn check_depth(depth: u32, span: Span) -> Loaded<()> {
    if depth <= MAX_CONTROL_DEPTH {
        return Ok(());
    }
    let message = format!(
        "negations, disjunctions and conditions are nested more than {MAX_CONTROL_DEPTH} levels deep"
    );
    let hint = "move the inner part to a predicate of its own";
    Err(Box::new(Problem::error(LimitName::ControlDepth.code(), span, message, hint)))
}

/// Translates conjunctions, disjunctions and negations, and calls `leaf` for every other goal. Returns
/// `None` if `leaf` returns `None` for any goal. `depth` is the number of constructs around the node.
pub fn translate(
    terms: &mut Terms,
    tree: &Tree,
    negations: &Negations,
    node: NodeId,
    depth: u32,
    leaf: &mut dyn FnMut(&mut Terms, NodeId) -> Option<Condition>,
) -> Loaded<Option<Condition>> {
    check_depth(depth + 1, tree.span(node))?;
    Ok(match tree.parts(terms, node) {
        (operator @ (atom::COMMA | atom::OR), [_, _]) => {
            let parts = tree.flatten(terms, node, &[operator]).into_iter();
            let parts: Option<Vec<_>> = parts
                .map(|part| translate(terms, tree, negations, part, depth + 1, leaf))
                .collect::<Loaded<_>>()?;
            parts.map(if operator == atom::COMMA { Condition::All } else { Condition::Any })
        }
        (atom::NOT | atom::NOT_WORD | atom::TNOT, &[negated]) => {
            let locals = locals(terms, negations, tree.span(node));
            let inner = translate(terms, tree, negations, negated, depth + 1, leaf)?;
            inner.map(|inner| Condition::Not(Box::new(inner), locals))
        }
        _ => match leaf(terms, node) {
            Some(Condition::Test(Builtin::NotUnify(_), goal)) => {
                Some(Condition::Test(Builtin::NotUnify(locals(terms, negations, tree.span(node))), goal))
            }
            other => other,
        },
    })
}

/// The local variables of the negation at a span, as a list.
pub fn locals(terms: &mut Terms, negations: &Negations, span: Span) -> Term {
    let locals = negations.at(span).into_iter().flat_map(|negation| &negation.locals);
    terms.list(&Vec::from_iter(locals.copied().map(Term::var)), atom::NIL)
}
