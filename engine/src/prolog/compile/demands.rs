//! What a clause demands of a call, as far as that can be seen without binding anything. A call that
//! does not meet a demand would fail in the clause with no effect and no error, so it may skip it.

use smallvec::SmallVec;

use super::first_goal;
use super::terms::constant;
use super::variables::ARGUMENTS;
use crate::builtin::{Builtin, Comparison};
use crate::prolog::memory::{Cell, Place, Relation};
use crate::term::{Term, Terms, atom};

/// Only so many arguments of an argument are looked at.
const INNER: u8 = 4;

/// A question about a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Key(Place),
    /// The [`Relation`] of two terms, of which the first stands first in the call.
    Pair(Place, Place),
    Integer(Place, i32),
}

/// The answer to a [`Test`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Key(Cell),
    Relation(Relation),
}

/// The outcomes of a test with which a clause may succeed.
#[derive(Clone, Copy)]
pub enum Demand {
    /// This key, or a variable.
    Key(Cell),
    /// The head has the same variable in both places.
    Unifiable,
    /// The body starts with this comparison.
    Guard(Comparison),
}

pub type Demands = SmallVec<[(Test, Demand); 8]>;

impl Outcome {
    /// It is that of a variable, or of terms that may stand in any relation.
    pub fn is_unknown(self) -> bool {
        matches!(self, Self::Key(Cell::ANY) | Self::Relation(Relation::Unknown))
    }
}

impl Demand {
    pub fn admits(self, outcome: Outcome) -> bool {
        match (self, outcome) {
            (Self::Key(own), Outcome::Key(key)) => key == own || key == Cell::ANY,
            (Self::Unifiable, Outcome::Relation(relation)) => {
                matches!(relation, Relation::Equal | Relation::Unknown)
            }
            (Self::Guard(test), Outcome::Relation(relation)) => {
                relation.order().is_none_or(|order| test.holds(order))
            }
            _ => unreachable!("they are of one test"),
        }
    }
}

/// The key that a head has in a place. A boxed number counts as none.
pub fn key(terms: &Terms, head: Term, place: Place) -> Option<Cell> {
    let argument = terms.args(head)[usize::from(place.argument)];
    let term = match usize::from(place.inner).checked_sub(1) {
        Some(inner) => *terms.args(argument).get(inner)?,
        None => argument,
    };
    match terms.parts(term) {
        (_, []) => constant(terms, term),
        (name, args) => Some(Cell::header(name, args.len() as u32)),
    }
}

/// The demands of a clause on a call that is known to have had some outcomes.
pub fn of(terms: &Terms, head: Term, body: Term, known: &[(Test, Outcome)]) -> Demands {
    let (mut demands, mut firsts) = (Demands::new(), SmallVec::<[(Term, Place); 8]>::new());
    let first_place =
        |firsts: &[(Term, Place)], term| firsts.iter().find(|first| first.0 == term).map(|first| first.1);
    for (argument, &outer) in (0..ARGUMENTS as u8).zip(terms.args(head)) {
        for (inner, &term) in (0..=INNER).zip([&outer].into_iter().chain(terms.args(outer))) {
            let place = Place { argument, inner };
            match first_place(&firsts, term) {
                Some(first) => demands.push((Test::Pair(first, place), Demand::Unifiable)),
                None if term.as_var().is_some() => firsts.push((term, place)),
                None => {
                    demands.extend(key(terms, head, place).map(|key| (Test::Key(place), Demand::Key(key))))
                }
            }
        }
    }
    // A comparison may raise an error, so the next counts only once it is known to hold.
    let mut rest = body;
    // Each round goes down the term.
    while rest != atom::TRUE {
        let goal;
        (goal, rest) = first_goal(terms, rest);
        let Some((test, comparison)) = guard(terms, goal, |term| first_place(&firsts, term)) else { break };
        demands.push((test, Demand::Guard(comparison)));
        if !has_ordered(known, test) {
            break;
        }
    }
    demands
}

/// Whether a test is known to have met two small integers, which decides every comparison that makes it.
pub fn has_ordered(known: &[(Test, Outcome)], test: Test) -> bool {
    known.iter().any(|&(made, outcome)| {
        made == test && matches!(outcome, Outcome::Relation(relation) if relation.order().is_some())
    })
}

/// What a goal does to two small integers, if it compares variables of the head, or one with such an integer.
fn guard(terms: &Terms, goal: Term, place: impl Fn(Term) -> Option<Place>) -> Option<(Test, Comparison)> {
    let (name, &[left, right]) = terms.parts(goal) else { return None };
    let comparison = match Builtin::named(terms.text(name), 2)? {
        Builtin::Arithmetic(comparison) | Builtin::Order(comparison) => comparison,
        Builtin::NotUnify(_) => Comparison::NotEqual,
        _ => return None,
    };
    Some(match (place(left), place(right)) {
        (Some(left), Some(right)) if left < right => (Test::Pair(left, right), comparison),
        (Some(left), Some(right)) => (Test::Pair(right, left), comparison.mirrored()),
        (Some(left), None) => (Test::Integer(left, right.as_small()? as i32), comparison),
        (None, Some(right)) => (Test::Integer(right, left.as_small()? as i32), comparison.mirrored()),
        (None, None) => return None,
    })
}
