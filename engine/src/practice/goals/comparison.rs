//! Finds the first place at which typed goals differ from the right ones.

use rustc_hash::FxHashMap;

use super::step::Step;
use crate::term::{Term, Terms, atom};

/// A part of a typed goal, and the part of the right goal at the same place.
#[derive(Clone, Copy)]
pub struct Spot {
    pub typed: Term,
    pub right: Term,
    /// The index of the pair of goals.
    pub pair: usize,
    /// The innermost typed goal around the part. Goals are nested in negations and disjunctions.
    pub goal: Term,
    /// The index of the argument of `goal` that has the part. It is `None` if the part is that goal itself.
    pub argument: Option<usize>,
}

pub enum Difference {
    /// The two parts cannot be the same, whatever the new variables are called.
    Parts,
    /// The right variable has this other name earlier in the reply.
    Split(Term),
    /// The typed name is used for another variable earlier in the reply.
    Merged,
}

/// The goal inside a negation.
pub fn negated(terms: &Terms, goal: Term) -> Option<Term> {
    match terms.parts(goal) {
        (atom::NOT | atom::NOT_WORD | atom::TNOT, &[inner]) => Some(inner),
        _ => None,
    }
}

/// A goal without the negations around it, and how many there are.
pub fn core(terms: &Terms, goal: Term) -> (Term, usize) {
    let layers = std::iter::successors(Some(goal), |&goal| negated(terms, goal));
    layers.zip(0..).last().unwrap_or((goal, 0))
}

/// The name and the number of arguments of a goal, or of the goal inside its negations.
pub fn predicate(terms: &Terms, goal: Term) -> (Term, usize) {
    let (name, args) = terms.parts(core(terms, goal).0);
    (name, args.len())
}

impl Step<'_> {
    /// Compares pairs of a typed and a right goal, from left to right.
    pub fn difference(&self, terms: &Terms, pairs: &[[Term; 2]]) -> Option<(Spot, Difference)> {
        let whole = |(pair, &[typed, right]): (usize, &[Term; 2])| Spot {
            typed,
            right,
            pair,
            goal: typed,
            argument: None,
        };
        let mut pending: Vec<Spot> = pairs.iter().enumerate().rev().map(whole).collect();
        // Invariant: each of the two maps is the inverse of the other.
        let (mut meanings, mut names) = (FxHashMap::<Term, Term>::default(), FxHashMap::default());
        // The loop ends because each round takes a part of the typed text.
        while let Some(spot @ Spot { typed, right, .. }) = pending.pop() {
            if typed.as_var().is_some() || right.as_var().is_some() {
                if !self.may_name(typed, right) {
                    return Some((spot, Difference::Parts));
                }
                let name = *names.entry(right).or_insert(typed);
                if name != typed {
                    return Some((spot, Difference::Split(name)));
                } else if *meanings.entry(typed).or_insert(right) != right {
                    return Some((spot, Difference::Merged));
                }
                continue;
            }
            let ((name, args), (right_name, right_args)) = (terms.parts(typed), terms.parts(right));
            let is_goal = spot.argument.is_none();
            let are_negations = is_goal && negated(terms, typed).and(negated(terms, right)).is_some();
            if !are_negations && (name, args.len()) != (right_name, right_args.len()) {
                return Some((spot, Difference::Parts));
            }
            let is_control = matches!(name, atom::COMMA | atom::OR | atom::ARROW | atom::SOFT_ARROW);
            for (index, (&typed, &right)) in args.iter().zip(right_args).enumerate().rev() {
                pending.push(match are_negations || is_goal && is_control {
                    true => Spot { typed, right, goal: typed, ..spot },
                    false => Spot { typed, right, argument: spot.argument.or(Some(index)), ..spot },
                });
            }
        }
        None
    }

    /// Whether a typed term is right, apart from the variables that it shares with other goals.
    pub fn is_like(&self, terms: &Terms, typed: Term, right: Term) -> bool {
        self.difference(terms, &[[typed, right]]).is_none()
    }

    /// Whether a typed variable may be the name of a right one. If the step unifies two variables of the parent, the
    /// student may keep either name.
    fn may_name(&self, typed: Term, right: Term) -> bool {
        let are_variables = typed.as_var().and(right.as_var()).is_some();
        are_variables && if self.is_old(typed) { self.value(typed) == right } else { !self.is_old(right) }
    }
}
