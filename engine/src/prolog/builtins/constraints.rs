//! What the library needs to suspend goals, to post constraints, and to look at both.

use super::{Args, OnMemory, items, unify};
use crate::prolog::error::{self, Raised};
use crate::prolog::fd::posting::{Comparison, Relation};
use crate::prolog::fd::selection::{Strategy, choose, degree};
use crate::prolog::fd::{self, Domain, Int, Kind};
use crate::prolog::memory::{Cell, Memory, Record};
use crate::prolog::waiting::{self, residual, settle_after};
use crate::term::atom;

pub fn find(name: &str, arity: u32) -> Option<OnMemory> {
    Some(match (name, arity) {
        ("$suspend", 2) => |memory, [variables, goal, ..]| {
            let variables = items(memory, variables)?;
            waiting::suspend(memory, &variables, goal);
            Ok(true)
        },
        ("$residual", 2) => |memory, [term, list, ..]| {
            let goals = residual::goals(memory, term)?;
            let goals = memory.list(&goals, Cell::NIL);
            unify(memory, list, goals)
        },
        ("attvar", 1) => |memory, [term, ..]| {
            Ok(memory.attributes(term).is_some_and(|attributes| attributes.are_in_force(memory)))
        },
        ("copy_term_nat", 2) => |memory, [term, copy, ..]| {
            let fresh = Record::without_waiting_goals(memory, term)?.thaw(memory);
            unify(memory, copy, fresh)
        },
        ("unifiable", 3) => unifiable,
        ("$fd_equal", 3) => |memory, args| compare(memory, Relation::Equal, args),
        ("$fd_differ", 3) => |memory, args| compare(memory, Relation::Differ, args),
        ("$fd_at_least", 3) => |memory, args| compare(memory, Relation::AtLeast, args),
        ("$fd_post", 2) => |memory, [name, operands, ..]| {
            let kind = memory.atom_text(name).and_then(Kind::named).expect("the library names a kind");
            let operands = items(memory, operands)?;
            Ok(settle_after(memory, &mut |store| {
                store.post(kind, &operands);
                Ok(())
            })?)
        },
        ("$fd_in", 3) => within,
        ("$fd_terms", 1) => |memory, [list, ..]| operands(memory, list).map(|_| true),
        ("$fd_finite", 1) => |memory, [list, ..]| {
            let mut bounds = operands(memory, list)?.into_iter().map(|term| fd::bounds(memory, term));
            Ok(bounds.all(|(low, high)| low.is_finite() && high.is_finite()))
        },
        ("$fd_select", 4) => |memory, [strategy, list, variable, rest, _]| {
            let strategy =
                memory.atom_text(strategy).and_then(Strategy::named).expect("the library has checked it");
            let Some((best, open)) = strategy.select(memory, list) else { return Ok(false) };
            Ok(unify(memory, variable, best)? && unify(memory, rest, open)?)
        },
        ("$fd_choose", 3) => {
            |memory, [relation, variable, value, ..]| Ok(choose(memory, relation, variable, value)?)
        }
        ("$fd_bounds", 3) => |memory, [term, low, high, ..]| {
            operand(memory, term)?;
            let (least, greatest) = fd::bounds(memory, term);
            Ok(give(memory, low, &least)? && give(memory, high, &greatest)?)
        },
        ("fd_var", 1) => |memory, [term, ..]| Ok(fd::domain_of(memory, term).is_some()),
        ("$fd_domain", 3) => |memory, [variable, written, size, ..]| {
            let domain = fd::domain_of(memory, variable).unwrap_or_else(Domain::all);
            let term = domain.to_term(memory);
            Ok(unify(memory, written, term)? && give(memory, size, &domain.size())?)
        },
        ("$fd_degree", 2) => |memory, [term, count, ..]| {
            let found = degree(memory, term);
            unify(memory, count, Cell::index(found))
        },
        _ => return None,
    })
}

fn give(memory: &mut Memory, term: Cell, value: &Int) -> Raised<bool> {
    let value = value.to_cell(memory);
    unify(memory, term, value)
}

/// Raises an error unless a resolved term is an integer or a variable.
fn operand(memory: &mut Memory, term: Cell) -> Raised<()> {
    let is_valid = term.is_reference() || Int::of(memory, term).is_some();
    if is_valid { Ok(()) } else { Err(error::expected("integer", term)) }
}

fn operands(memory: &mut Memory, list: Cell) -> Raised<Vec<Cell>> {
    let terms = items(memory, list)?;
    terms.iter().try_for_each(|&term| operand(memory, term))?;
    Ok(terms)
}

/// Posts a comparison if it is linear. The last argument is bound to say whether it is.
fn compare(memory: &mut Memory, relation: Relation, [left, right, is_linear, ..]: Args) -> Raised<bool> {
    let Some(mut comparison) = Comparison::read(memory, relation, [left, right])? else {
        return unify(memory, is_linear, Cell::constant(atom::FAIL));
    };
    Ok(settle_after(memory, &mut |store| comparison.post(store))?
        && unify(memory, is_linear, Cell::constant(atom::TRUE))?)
}

/// `'$fd_in'(Terms, Domain, Truth)`: for each term, `Truth` says whether it is in the domain.
fn within(memory: &mut Memory, [list, written, truth, ..]: Args) -> Raised<bool> {
    let (terms, domain) = (operands(memory, list)?, Domain::parse(memory, written)?);
    Ok(settle_after(memory, &mut |store| {
        for &term in &terms {
            store.spend(domain.intervals().len() as u64)?;
            if store.is_unbound(term) {
                store.constrain(store.memory.resolve(term));
            }
            if truth == Cell::index(1) {
                store.restrict(term, &domain)?;
            } else if domain.is_empty() {
                store.assign(truth, &Int::Small(0))?;
            } else {
                let stored = domain.write(store.memory, Cell::NIL);
                store.post(Kind::IsIn, &[term, stored, truth]);
            }
        }
        Ok(())
    })?)
}

fn unifiable(memory: &mut Memory, [left, right, list, ..]: Args) -> Raised<bool> {
    let Some(bindings) = memory.unifier(left, right)? else { return Ok(false) };
    let equations = bindings.iter().fold(Cell::NIL, |earlier, binding| {
        let equation = memory.structure(atom::EQUALS, binding);
        memory.list(&[equation], earlier)
    });
    unify(memory, list, equations)
}
