//! Checks that a term may be the head of a clause.

use super::Indicator;
use crate::builtin::Builtin;
use crate::syntax::{NodeId, Problem, Span, Tree, mistakes, shortened};
use crate::term::{Term, Terms, View, atom};

/// The advice for a clause whose head is a built-in.
pub const AS_GOAL: &str =
    "if it is meant as a goal, join it to its rule with a comma, or start a query with `?-`";

pub fn indicator(terms: &Terms, atom: Term) -> Indicator {
    let (name, arguments) = terms.parts(atom);
    (name, arguments.len() as u32)
}

/// Whether a predicate of this name is called while the program is loaded, to expand its sentences.
pub fn is_hook(name: &str) -> bool {
    matches!(name, "term_expansion" | "goal_expansion")
}

/// The node without any `module:` in front of it.
#[inline]
pub fn unqualified(terms: &Terms, tree: &Tree, mut node: NodeId) -> NodeId {
    // The loop ends, because each round moves to a child of the node.
    while let (atom::COLON, &[_, inner]) = tree.parts(terms, node) {
        node = inner;
    }
    node
}

/// Whether no program may define this predicate. A program may replace any other built-in.
pub fn is_reserved(terms: &Terms, (name, arity): Indicator) -> bool {
    match (name, arity) {
        (
            atom::COMMA | atom::OR | atom::ARROW | atom::SOFT_ARROW | atom::NECK | atom::GRAMMAR | atom::CONS,
            2,
        )
        | (atom::NOT | atom::NOT_WORD | atom::TNOT | atom::CURLY | atom::MINUS, 1)
        | (atom::CUT | atom::NIL, 0) => true,
        _ => {
            let text = terms.text(name);
            Builtin::named(text, arity as usize).is_some()
                && (arity == 0 || text == "is" || !text.starts_with(char::is_alphabetic))
        }
    }
}

/// Returns the reason why a clause with this head is not loaded, if there is one. `clause` is the span of
/// the whole clause, and `text` is the source from the start of that span.
pub fn problem(terms: &Terms, tree: &Tree, head: NodeId, clause: Span, text: &str) -> Option<Problem> {
    let (term, span) = (tree.term(head), tree.span(head));
    let (name, args) = terms.parts(term);
    if terms.is_callable(term) && !is_reserved(terms, indicator(terms, term)) {
        return None;
    }
    let error = |code, message: &str, hint: &str| Problem::error(code, span, message, hint);
    Some(match (terms.view(term), name, tree.parts(terms, head).1) {
        (View::Var(number), ..) => {
            mistakes::capitalised(terms.text(tree.variables[number as usize].name), span)
        }
        (_, atom::COMMA, &[left, right]) => {
            let gap = tree.span(left).end..tree.span(right).start;
            let between = &text[(gap.start - clause.start) as usize..(gap.end - clause.start) as usize];
            let start = gap.start + between.find(',').unwrap_or(0) as u32;
            mistakes::comma_for_full_stop(Span { start, end: start + 1 })
        }
        (_, atom::CURLY, _) => mistakes::choice_rule(span),
        (_, atom::OR, _) => error(
            "asp-disjunction",
            "a head cannot be a disjunction",
            "write one rule for each alternative, as in `a :- not b. b :- not a.`",
        ),
        (_, atom::MINUS, _) => mistakes::classical_negation(span),
        (_, atom::NOT_WORD, _) if args[0].as_var().is_some() => Problem::warning(
            "skipped-clause",
            span,
            "this clause for `not/1` is skipped",
            "`not` is built in",
        ),
        (_, atom::NOT | atom::NOT_WORD | atom::TNOT, _) => error(
            "bad-head",
            "a head cannot be negated",
            "leave the clause out; a goal that cannot be proved is false anyway",
        ),
        (_, atom::ARROW, _) => error("bad-head", "`->` does not make a rule", "write `Head :- Body`"),
        (View::Atom(_) | View::Compound(..), ..) if !matches!(name, atom::CONS | atom::NIL) => {
            let message = format!("`{}/{}` is built in", shortened(terms.text(name)), args.len());
            error("redefined-builtin", &message, AS_GOAL)
                .hint("if it is meant as a definition, give your predicate another name")
        }
        _ => error("bad-head", "a head must be a name, with or without arguments", "write it as in `p(X)`"),
    })
}

/// The message for a head that is legal here, but has a special meaning in SWI-Prolog or is probably a
/// mistyped rule. There is no message if the program has declared the head's operator itself.
pub fn misleading(
    terms: &Terms,
    (name, arity): Indicator,
    is_own_operator: bool,
    span: Span,
) -> Option<Problem> {
    Some(match (terms.text(name), arity) {
        (":=", 2) if !is_own_operator => Problem::warning(
            "unusual-head",
            span,
            "this is a clause for the predicate `:=/2`",
            "a rule is written `Head :- Body`",
        ),
        (hook, 4) if is_hook(hook) => Problem::error(
            "unsupported",
            span,
            format!("`{hook}/4` is not available here"),
            format!("define `{hook}/2`, which has no arguments for the layout"),
        ),
        _ => return None,
    })
}
