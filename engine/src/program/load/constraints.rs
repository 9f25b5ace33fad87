//! Headless clauses, such as `:- a, b.` Prolog runs them as directives. The stable models read them as
//! constraints, and so need the program [loaded again](crate::program::Program::with_constraints).

use super::builder::Builder;
use super::imports::Imports;
use super::{Body, Loaded, goals, head, lint, lower, unsupported};
use crate::builtin::Builtin;
use crate::library;
use crate::term::{Terms, atom};

/// Splits the goal directives into the constraints and the others.
pub fn split(
    terms: &Terms,
    builder: &mut Builder,
    imports: &mut Imports,
    directives: Vec<Body>,
) -> (Vec<Body>, Vec<Body>) {
    let is_procedural = lint::procedural_predicates(&builder.program);
    directives.into_iter().partition(|directive| {
        lint::is_constraint(builder, terms, directive, &is_procedural)
            || is_logic(terms, builder, imports, directive, &is_procedural)
    })
}

/// Whether a directive can reach only logic, so that running it would have no effect.
fn is_logic(
    terms: &Terms,
    builder: &mut Builder,
    imports: &mut Imports,
    Body { tree, root }: &Body,
    is_procedural: &[bool],
) -> bool {
    let is_literal = |goal| {
        let indicator @ (name, arity) = head::indicator(terms, tree.term(goal));
        let text = terms.text(name);
        match text {
            _ if builder.is_own(indicator) => true,
            "!" | ":" | "initialization" | "set_prolog_flag" => false,
            _ if head::is_reserved(terms, indicator) || Builtin::named(text, arity as usize).is_some() => {
                true
            }
            _ => {
                library::find(text, arity).is_some()
                    || unsupported::missing(imports, terms, indicator).is_none()
            }
        }
    };
    if !tree.flatten(terms, *root, &[atom::COMMA]).into_iter().all(is_literal) {
        return false;
    }
    let reach = goals::reach(terms, builder, imports, tree.term(*root), false);
    let calls_procedure = reach.predicates.iter().any(|id| is_procedural.get(id.0 as usize) == Some(&true));
    !(reach.is_open || calls_procedure) && reach.kinds.is_empty()
}

/// Adds a constraint as a clause of the predicate `Program::constraints`.
pub fn add(terms: &mut Terms, builder: &mut Builder, imports: &mut Imports, body: Body) -> Loaded<()> {
    // The reader drops zero-width spaces, so a program can write this name only with an escape.
    let head = terms.atom("\u{200B}constraint");
    let predicate = builder.predicate((head, 0));
    builder.program.constraints = Some(predicate);
    let (text, span) = (body.tree.term(body.root), body.tree.span(body.root));
    let clause = builder.add_clause(predicate, &body.tree, head, Some(text), span);
    lower::rule(terms, builder, imports, clause, body)
}
