//! The kind of a selected goal, as the record holds it.

use crate::document::GoalKind;
use crate::program::{Literal, LiteralKind, Program};
use crate::term::{Term, Terms};

pub fn kind_of_literal(program: &Program, terms: &Terms, literal: &Literal) -> GoalKind {
    match literal.kind {
        LiteralKind::Not(..) => GoalKind::Negation,
        LiteralKind::Undefined => GoalKind::Undefined,
        _ => kind_of_goal(program, terms, literal.shown),
    }
}

/// A predicate that the program defines for itself is an ordinary atom, whatever its name.
pub fn kind_of_goal(program: &Program, terms: &Terms, goal: Term) -> GoalKind {
    let (name, args) = terms.parts(goal);
    match (terms.text(name), args.len()) {
        _ if program.own((name, args.len() as u32)).is_some() => GoalKind::Other,
        ("\\+" | "not" | "tnot", 1) | ("forall", 2) => GoalKind::Negation,
        ("!", 0) => GoalKind::Cut,
        ("undefined", 0) => GoalKind::Undefined,
        ("findall", 3) => GoalKind::Findall,
        _ => GoalKind::Other,
    }
}
