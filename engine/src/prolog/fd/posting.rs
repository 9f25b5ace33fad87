//! Turns a comparison of two linear expressions into constraints.

use super::constraint::Kind;
use super::integer::{Int, MINUS_ONE, ONE, ZERO};
use super::linear::Summand;
use super::store::{Outcome, Store, require};
use crate::limit::Limit;
use crate::prolog::memory::{Cell, Memory};
use crate::sorting::sort_by_rank;
use crate::term::{Term, atom};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Differ,
    AtLeast,
}

/// A comparison of `left - right` with zero, where the difference is the sum of the terms minus the total.
pub struct Comparison {
    relation: Relation,
    sides: [Cell; 2],
    /// Each variable occurs once. A coefficient may be zero.
    terms: Vec<Summand>,
    total: Int,
}

/// A resolved term without the `?` or `#` that marks it as an integer or a variable.
fn unmarked(memory: &Memory, term: Cell) -> Cell {
    let is_marked =
        matches!(memory.functor(term), Some((name, 1)) if matches!(memory.terms.text(name), "?" | "#"));
    if is_marked && !memory.arg(term, 0).is_structure() { memory.arg(term, 0) } else { term }
}

/// A term as an operand of a constraint, if it is an integer or a variable.
fn operand(memory: &mut Memory, term: Cell) -> Option<Cell> {
    let term = unmarked(memory, memory.resolve(term));
    (term.is_reference() || Int::of(memory, term).is_some()).then_some(term)
}

/// The name and the two operands of an expression that is one operation on operands. `-X` counts as `-1 * X`.
fn operation(memory: &mut Memory, term: Cell) -> Option<(Term, Cell, Cell)> {
    match memory.functor(term)? {
        (atom::MINUS, 1) => Some((atom::TIMES, Cell::small(-1), operand(memory, memory.arg(term, 0))?)),
        (name, 2) => {
            Some((name, operand(memory, memory.arg(term, 0))?, operand(memory, memory.arg(term, 1))?))
        }
        _ => None,
    }
}

impl Comparison {
    /// Returns `None` if a side is not linear, or is no expression.
    pub fn read(memory: &mut Memory, relation: Relation, sides: [Cell; 2]) -> Result<Option<Self>, Limit> {
        let (mut terms, mut total, mut visited, mut pending) = (Vec::new(), ZERO, 0, Vec::with_capacity(8));
        pending.extend([(MINUS_ONE, sides[1]), (ONE, sides[0])]);
        // Each round takes a part of a side, with the factor that it has in the difference.
        while let Some((factor, term)) = pending.pop() {
            memory.visit(&mut visited, 2 + (factor.bits() / 64) as u32)?;
            let term = unmarked(memory, memory.resolve(term));
            let argument = |memory: &Memory, at| memory.arg(term, at);
            match memory.functor(term) {
                _ if term.is_reference() => terms.push((factor, term)),
                Some((atom::MINUS, 1)) => pending.push((-&factor, argument(memory, 0))),
                Some((name @ (atom::PLUS | atom::MINUS), 2)) => {
                    let second = if name == atom::PLUS { factor.clone() } else { -&factor };
                    pending.extend([(second, argument(memory, 1)), (factor, argument(memory, 0))]);
                }
                Some((atom::TIMES, 2)) => {
                    let mut scaled = |at| {
                        Some((&factor * &Int::of(memory, argument(memory, at))?, argument(memory, 1 - at)))
                    };
                    let Some(scaled) = scaled(0).or_else(|| scaled(1)) else { return Ok(None) };
                    pending.push(scaled);
                }
                _ => match Int::of(memory, term) {
                    Some(value) => total = &total - &(&factor * &value),
                    None => return Ok(None),
                },
            }
        }
        if terms.len() > 1 {
            sort_by_rank(&mut terms, |(_, variable)| variable.address().into());
            terms.dedup_by(|next, last| {
                let is_same = next.1.address() == last.1.address();
                last.0 = if is_same { &last.0 + &next.0 } else { last.0.clone() };
                is_same
            });
        }
        Ok(Some(Self { relation, sides, terms, total }))
    }

    pub fn post(&mut self, store: &mut Store) -> Outcome {
        match (self.relation, &self.terms[..]) {
            // This is plain arithmetic, and needs no domain.
            (Relation::Equal, [(coefficient, variable)]) if *coefficient != ZERO => {
                require(self.total.modulo(coefficient) == ZERO)?;
                return store.assign(*variable, &self.total.div_floor(coefficient));
            }
            (Relation::Equal, []) => return require(self.total == ZERO),
            (Relation::Differ, []) => return require(self.total != ZERO),
            (Relation::AtLeast, []) => return require(self.total <= ZERO),
            _ => {}
        }
        self.terms.iter().for_each(|&(_, variable)| _ = store.constrain(store.memory.resolve(variable)));
        self.terms.retain(|(coefficient, _)| *coefficient != ZERO);
        match self.relation {
            Relation::AtLeast => self.post_inequality(store),
            _ => self.post_as_written(store).unwrap_or_else(|| self.post_equation(store)),
        }
    }

    /// Posts a comparison that has the form of a small kind of constraint, so that an answer shows it as it was written.
    fn post_as_written(&self, store: &mut Store) -> Option<Outcome> {
        let [left, right] = self.sides;
        let (result, other) = (operand(store.memory, left).map(|left| (left, right)))
            .or_else(|| operand(store.memory, right).map(|right| (right, left)))?;
        let is_equal = self.relation == Relation::Equal;
        if let Some(other) = operand(store.memory, other) {
            return Some(if is_equal { store.equate(result, other) } else { store.separate(result, other) });
        }
        let (kind, operands) = match (operation(store.memory, store.memory.resolve(other))?, is_equal) {
            ((atom::PLUS, x, y), true) => (Kind::Sum, [x, y, result]),
            ((atom::MINUS, x, y), true) => (Kind::Sum, [result, y, x]),
            ((atom::TIMES, x, y), true) => (Kind::Times, [x, y, result]),
            ((atom::PLUS, x, y), false) => (Kind::Differ, [result, x, y]),
            ((atom::MINUS, x, y), false) => (Kind::Differ, [x, result, y]),
            _ => return None,
        };
        store.post(kind, &operands);
        Some(Ok(()))
    }

    fn post_equation(&mut self, store: &mut Store) -> Outcome {
        if self.relation == Relation::Differ {
            return self.post_sum(store, Kind::LinearDiffer, &ONE);
        }
        // Bounds alone would take very long to show that `2*X + 4*Y #= 7` has no solution.
        let divisor =
            self.terms.iter().fold(ZERO, |divisor, (coefficient, _)| divisor.gcd(coefficient)).max(ONE);
        require(self.total.modulo(&divisor) == ZERO)?;
        if self.total == ZERO {
            self.post_multiples(store, &divisor);
        }
        self.post_sum(store, Kind::LinearEqual, &divisor)
    }

    /// In a sum that is zero, a variable is a multiple of whatever divides all the other coefficients, but not its own.
    /// `divisor` divides them all.
    fn post_multiples(&self, store: &mut Store, divisor: &Int) {
        let mut of_later = vec![ZERO];
        for (coefficient, _) in self.terms.iter().rev() {
            of_later.push(coefficient.gcd(&of_later[of_later.len() - 1]));
        }
        let mut of_earlier = ZERO;
        for ((coefficient, variable), of_later) in self.terms.iter().zip(of_later.iter().rev().skip(1)) {
            let factor = of_earlier.gcd(of_later).div_floor(divisor);
            if factor > ONE {
                let operands = [factor.to_cell(store.memory), store.memory.variable(), *variable];
                store.post(Kind::Times, &operands);
            }
            of_earlier = of_earlier.gcd(coefficient);
        }
    }

    fn post_inequality(&mut self, store: &mut Store) -> Outcome {
        match self.terms[..] {
            [(ONE, x)] => store.at_least(x, self.total.clone()),
            [(MINUS_ONE, x)] => store.at_most(x, -&self.total),
            [(ONE, x), (MINUS_ONE, y)] | [(MINUS_ONE, y), (ONE, x)] => store.order(y, x, &-&self.total),
            [(ref first @ (ONE | MINUS_ONE), x), (ref second, y)] if first == second => {
                // The sum gets a variable, so that an answer shows its range.
                let sum = store.memory.variable();
                store.post(Kind::Sum, &[x, y, sum]);
                if *first == ONE {
                    store.at_least(sum, self.total.clone())
                } else {
                    store.at_most(sum, -&self.total)
                }
            }
            _ => self.post_sum(store, Kind::LinearAtMost, &MINUS_ONE),
        }
    }

    /// Posts a general sum, with all its numbers divided by a common divisor.
    fn post_sum(&self, store: &mut Store, kind: Kind, divisor: &Int) -> Outcome {
        let mut operands = vec![self.total.div_floor(divisor).to_cell(store.memory)];
        for (coefficient, variable) in &self.terms {
            operands.extend([coefficient.div_floor(divisor).to_cell(store.memory), *variable]);
        }
        store.post(kind, &operands);
        Ok(())
    }
}

impl Store<'_> {
    /// X ≠ Y
    pub fn separate(&mut self, x: Cell, y: Cell) -> Outcome {
        match [self.value(x), self.value(y)] {
            [_, Some(known)] => return self.exclude(x, &known),
            [Some(known), None] => return self.exclude(y, &known),
            [None, None] => self.post(Kind::Differ, &[x, y, Cell::index(0)]),
        }
        Ok(())
    }

    /// X ≤ Y + C
    pub fn order(&mut self, x: Cell, y: Cell, offset: &Int) -> Outcome {
        match [self.value(x), self.value(y)] {
            [_, Some(known)] => return self.at_most(x, &known + offset),
            [Some(known), None] => return self.at_least(y, &known - offset),
            [None, None] => {
                let offset = offset.to_cell(self.memory);
                self.post(Kind::AtMost, &[x, y, offset]);
            }
        }
        Ok(())
    }
}
