//! The conditions that a call must meet to succeed with a clause, as far as they can be tested without
//! binding anything. These are the clause's *demands*. A call that does not meet a demand would fail in
//! the clause with no effect and no error, so the clause can be skipped.

use smallvec::SmallVec;

use super::first_goal;
use super::terms::constant;
use super::variables::ARGUMENTS;
use crate::builtin::{Builtin, Comparison};
use crate::program::Program;
use crate::prolog::memory::inspect::Passing;
use crate::prolog::memory::{Cell, Place, Relation, Tag};
use crate::term::{Term, Terms, atom};

/// Inside an argument of the head, only the first `INNER` arguments are looked at.
const INNER: u8 = 4;

/// A test that can be made on the arguments of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Key(Place),
    Tag(Place),
    /// The [`Relation`] of the terms in two places. The first place comes before the second in the call.
    Pair(Place, Place),
    Integer(Place, i32),
}

/// The answer to a [`Test`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Key(Cell),
    Tag(Tag),
    Relation(Relation),
}

/// The outcomes of a test with which a clause may succeed.
#[derive(Clone, Copy)]
pub enum Demand {
    /// The call must have this key or a variable in the place.
    Key(Cell),
    /// The head has the same variable in both places.
    Unifiable,
    /// The body starts with this comparison.
    Guard(Comparison),
    /// The body starts with a type test.
    Type(Passing),
}

pub type Demands = SmallVec<[(Test, Demand); 8]>;

impl Outcome {
    /// Whether the outcome rules out no clause: the key is that of a variable, or the relation of the terms is
    /// unknown.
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
            // The head may bind a variable before the body tests it.
            (Self::Type(passing), Outcome::Tag(tag)) => tag == Tag::VARIABLE || passing.possibly(tag),
            _ => unreachable!("they are of one test"),
        }
    }
}

/// The key that a head has in a place. Returns `None` for a variable, and for a number that is too large
/// for a cell.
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

/// The demands of a clause. `known` holds the outcomes of the tests that have already been made on the
/// call.
pub fn of(program: &Program, terms: &Terms, head: Term, body: Term, known: &[(Test, Outcome)]) -> Demands {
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
    // A comparison may raise an error, and skipping the clause must not hide that error. So a later
    // comparison becomes a demand only when the earlier ones are known to hold.
    let mut rest = body;
    // The loop ends, because each round moves to a subterm.
    while rest != atom::TRUE {
        let goal;
        (goal, rest) = first_goal(terms, rest);
        let place = |term| first_place(&firsts, term);
        let Some((test, comparison)) = guard(terms, goal, place) else {
            demands.extend(type_test(program, terms, goal, place));
            break;
        };
        demands.push((test, Demand::Guard(comparison)));
        if !has_ordered(known, test) {
            break;
        }
    }
    demands
}

/// Whether the test is known to have compared two small integers. Its outcome then decides every
/// comparison of the same two terms.
pub fn has_ordered(known: &[(Test, Outcome)], test: Test) -> bool {
    known.iter().any(|&(made, outcome)| {
        made == test && matches!(outcome, Outcome::Relation(relation) if relation.order().is_some())
    })
}

/// The demand of a goal that tests the type of a variable of the head.
fn type_test(
    program: &Program,
    terms: &Terms,
    goal: Term,
    place: impl Fn(Term) -> Option<Place>,
) -> Option<(Test, Demand)> {
    let (name, &[term]) = terms.parts(goal) else { return None };
    let Builtin::Type(test) = Builtin::named(terms.text(name), 1)? else { return None };
    program.own((name, 1)).is_none().then_some((Test::Tag(place(term)?), Demand::Type(Passing::of(test))))
}

/// If a goal compares two variables of the head, or one such variable and a small integer, returns the
/// test for its operands and the comparison that it makes when both are small integers.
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
