//! The propagators of reification, which gives the truth of a constraint as 0 or 1, and of the connectives.

use std::cmp::Ordering;

use super::constraint::{Kind, Propagated, Standing, done};
use super::domain::Domain;
use super::integer::Int;
use super::store::{Store, require};
use crate::prolog::memory::Cell;
use crate::term::atom;

fn truth(store: &mut Store, term: Cell) -> Option<bool> {
    store.value(term).map(|value| value.sign() != 0)
}

/// Gives a term a truth value, if that is known. The constraint is then done.
fn decide(store: &mut Store, term: Cell, holds: Option<bool>) -> Propagated {
    holds.map_or(Ok(Standing::Open), |holds| done(store.assign(term, &Int::Small(holds.into()))))
}

/// Whether two terms are equal, if that is known. Of two unbound variables only the bounds are compared.
pub fn equality(store: &mut Store, x: Cell, y: Cell) -> Option<bool> {
    match [store.value(x), store.value(y)] {
        [Some(x), Some(y)] => Some(x == y),
        [Some(known), None] => (!store.contains(y, &known)).then_some(false),
        [None, Some(known)] => (!store.contains(x, &known)).then_some(false),
        [None, None] => order(store, x, y).map(Ordering::is_eq),
    }
}

/// The order of two terms, if their bounds show it or they are the same.
fn order(store: &mut Store, x: Cell, y: Cell) -> Option<Ordering> {
    let ((x_low, x_high), (y_low, y_high)) = (store.bounds(x), store.bounds(y));
    if x_high < y_low {
        Some(Ordering::Less)
    } else if x_low > y_high {
        Some(Ordering::Greater)
    } else {
        (store.are_same(x, y) || x_low == y_high && x_high == y_low).then_some(Ordering::Equal)
    }
}

pub fn is_equal(store: &mut Store, kind: Kind, x: Cell, y: Cell, result: Cell) -> Propagated {
    let if_equal = kind == Kind::IsEqual;
    match truth(store, result) {
        Some(holds) if holds == if_equal => done(store.equate(x, y)),
        Some(_) => done(store.separate(x, y)),
        None => {
            let holds = equality(store, x, y).map(|are_equal| are_equal == if_equal);
            decide(store, result, holds)
        }
    }
}

pub fn is_at_least(store: &mut Store, x: Cell, y: Cell, result: Cell) -> Propagated {
    match truth(store, result) {
        Some(true) => done(store.order(y, x, &Int::Small(0))),
        Some(false) => done(store.order(x, y, &Int::Small(-1))),
        None => {
            let ((x_low, x_high), (y_low, y_high)) = (store.bounds(x), store.bounds(y));
            let holds = x_low >= y_high || store.are_same(x, y);
            decide(store, result, (holds || x_high < y_low).then_some(holds))
        }
    }
}

pub fn is_in(store: &mut Store, x: Cell, allowed: Cell, result: Cell) -> Propagated {
    let allowed = Domain::read(store.memory, allowed);
    match truth(store, result) {
        Some(true) => done(store.restrict(x, &allowed)),
        Some(false) => done(store.restrict(x, &allowed.complement())),
        None => {
            let domain = store.domain(x);
            let common = domain.intersection(&allowed);
            decide(store, result, (common == domain || common.is_empty()).then_some(common == domain))
        }
    }
}

/// A conjunction or a disjunction. One value of an operand decides it, and the other leaves it to the other operand.
pub fn junction(store: &mut Store, kind: Kind, left: Cell, right: Cell, result: Cell) -> Propagated {
    let deciding = kind == Kind::Or;
    for [known, other] in [[left, right], [right, left]] {
        match truth(store, known) {
            Some(holds) if holds == deciding => return decide(store, result, Some(deciding)),
            Some(_) => return done(store.equate(result, other)),
            None => {}
        }
    }
    let forced = truth(store, result).filter(|&holds| holds != deciding);
    decide(store, left, forced)?;
    decide(store, right, forced)
}

pub fn not(store: &mut Store, operand: Cell, result: Cell) -> Propagated {
    let [known, other] = if store.is_unbound(operand) { [result, operand] } else { [operand, result] };
    let opposite = truth(store, known).map(|holds| !holds);
    decide(store, other, opposite)
}

pub fn implies(store: &mut Store, condition: Cell, conclusion: Cell) -> Propagated {
    match [truth(store, condition), truth(store, conclusion)] {
        [Some(true), _] => decide(store, conclusion, Some(true)),
        [_, Some(false)] => decide(store, condition, Some(false)),
        [None, None] => Ok(Standing::Open),
        _ => Ok(Standing::Done),
    }
}

/// `zcompare/3`, from the integers to their order. The library has a goal that waits for the other direction.
pub fn compare(store: &mut Store, x: Cell, y: Cell, result: Cell) -> Propagated {
    let sign = match order(store, x, y) {
        _ if !store.is_unbound(result) => return Ok(Standing::Done),
        None => return Ok(Standing::Open),
        Some(Ordering::Less) => atom::LESS,
        Some(Ordering::Equal) => atom::EQUALS,
        Some(Ordering::Greater) => atom::GREATER,
    };
    done(require(store.memory.unify(result, Cell::constant(sign))?))
}
