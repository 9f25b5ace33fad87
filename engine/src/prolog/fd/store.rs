//! The domains of the variables, and the queue of the constraints that must look at them again.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::constraint::{self, Kind};
use super::domain::{Domain, Interval, stored_bound, stored_contains};
use super::integer::Int;
use crate::builtin::functions::max_bits;
use crate::limit::Limit;
use crate::prolog::memory::{Attributes, Cell, Memory, Slot, Suspension};
use crate::term::Workspace;

/// An infinite domain can shrink infinitely often, as in `X #> Y, Y #> X, X #> 0`. So within one propagation, only
/// this many changes that leave a domain infinite wake its constraints.
const MOST_INFINITE_CHANGES: u8 = 4;

/// What running a constraint costs in steps, besides the domains that it reads.
const RUNNING: u64 = 3;

/// A goal may backtrack many times before its observer looks, so only the first variables that it blames are kept.
const MOST_BLAMED: usize = 256;

/// The memory is checked once in so many steps.
const CHECK_STEPS: u64 = 1 << 16;

pub enum Failure {
    /// No value is left for some variable.
    Conflict,
    Limit(Limit),
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

pub type Outcome = Result<(), Failure>;

/// Fails unless a condition holds.
#[inline]
pub fn require(holds: bool) -> Outcome {
    if holds { Ok(()) } else { Err(Failure::Conflict) }
}

/// The attributes of a resolved term and its domain as it is stored, if the term has a domain.
#[inline]
fn stored(memory: &Memory, term: Cell) -> Option<(Attributes, Cell)> {
    let attributes = memory.attributes(term)?;
    Some((attributes, attributes.get(memory, Slot::Domain))).filter(|(_, domain)| domain.is_structure())
}

/// The domain of a term, if it is a constrained variable.
pub fn domain_of(memory: &mut Memory, term: Cell) -> Option<Domain> {
    stored(memory, memory.resolve(term)).map(|(_, domain)| Domain::read(memory, domain))
}

/// The least and the greatest value of an integer or a variable.
#[inline]
pub fn bounds(memory: &mut Memory, term: Cell) -> Interval {
    let term = memory.resolve(term);
    match stored(memory, term) {
        Some((_, domain)) => {
            (stored_bound(memory, domain, 0), stored_bound(memory, domain, memory.header(domain).arity() - 1))
        }
        None => Int::of(memory, term).map_or((Int::Inf, Int::Sup), |value| (value.clone(), value)),
    }
}

/// One propagation. Each `term` that its methods take is an integer or a variable, and need not be resolved.
pub struct Store<'m> {
    pub memory: &'m mut Memory,
    /// The cheap constraints run before the costly ones.
    queues: [VecDeque<Suspension>; 2],
    /// For each variable, by its address, how many changes have left its domain infinite.
    infinite_changes: FxHashMap<u32, u8>,
    next_check: u64,
}

impl<'m> Store<'m> {
    pub fn new(memory: &'m mut Memory) -> Self {
        let next_check = memory.steps + CHECK_STEPS;
        Self { memory, queues: Default::default(), infinite_changes: FxHashMap::default(), next_check }
    }

    /// Ends the propagation, and drops the constraints that are still queued.
    pub fn close(self) {
        self.queues.iter().flatten().for_each(|constraint| _ = constraint.mark_queued(self.memory, false));
    }

    /// Runs the next constraint of the queue. Returns `false` if there is none.
    pub fn run_next(&mut self) -> Result<bool, Failure> {
        let Some(constraint) = self.queues.iter_mut().find_map(VecDeque::pop_front) else { return Ok(false) };
        constraint.mark_queued(self.memory, false);
        self.spend(RUNNING)?;
        if !constraint.is_retired(self.memory) {
            constraint::propagate(self, constraint).inspect_err(|_| {
                let whole = constraint::whole(self.memory, constraint);
                whole.operands(self.memory).to_vec().into_iter().for_each(|operand| self.blame(operand));
            })?;
        }
        Ok(true)
    }

    /// Spends steps. The machine does not pause during a propagation, so this checks the memory too.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Outcome {
        self.memory.spend(steps)?;
        if self.memory.steps > self.next_check {
            self.next_check = self.memory.steps + CHECK_STEPS;
            if self.memory.free_cells() == 0 {
                return Err(Limit::Memory.into());
            }
        }
        Ok(())
    }

    /// Notes a term for which no value is left, if an observer wants to know and the term is or was a variable.
    fn blame(&mut self, term: Cell) {
        if let Some(emptied) =
            self.memory.emptied.as_mut().filter(|all| term.is_reference() && all.len() < MOST_BLAMED)
        {
            emptied.push(term);
        }
    }

    #[cold]
    fn conflict(&mut self, term: Cell) -> Outcome {
        self.blame(term);
        Err(Failure::Conflict)
    }

    /// Acts on an attributed variable that has been bound. If its value should be an integer and is none, that value
    /// is returned.
    pub fn bound(&mut self, variable: Cell, attributes: Attributes) -> Result<Option<Cell>, Failure> {
        let (domain, value) = (attributes.get(self.memory, Slot::Domain), self.memory.resolve(variable));
        if domain == Cell::NIL {
            return Ok(None);
        }
        if value.is_reference() {
            let (domain, heir) = (Domain::read(self.memory, domain), self.constrain(value));
            for slot in Slot::CONSTRAINTS {
                let moved = attributes.suspensions(self.memory, slot);
                moved.into_iter().rev().for_each(|constraint| heir.attach(self.memory, slot, constraint));
            }
            self.wake(heir, &Slot::CONSTRAINTS);
            return self.restrict(variable, &domain).map(|()| None);
        }
        let Some(integer) = Int::of(self.memory, value) else { return Ok(Some(value)) };
        if !stored_contains(self.memory, domain, &integer) {
            self.conflict(variable)?;
        }
        self.wake(attributes, &Slot::CONSTRAINTS);
        Ok(None)
    }

    fn wake(&mut self, attributes: Attributes, slots: &[Slot]) {
        for &slot in slots {
            let (mut list, mut length) = (attributes.get(self.memory, slot), 0);
            while list.is_structure() {
                self.enqueue(Suspension(self.memory.at(list.address() + 1)));
                (list, length) = (self.memory.at(list.address() + 2), length + 1);
            }
            self.memory.steps += length / 4;
        }
    }

    #[inline]
    fn enqueue(&mut self, constraint: Suspension) {
        if !constraint.is_retired(self.memory) && !constraint.mark_queued(self.memory, true) {
            self.queues[usize::from(Kind::of(self.memory, constraint).is_costly())].push_back(constraint);
        }
    }

    /// The attributes of an unbound variable, which gets the domain of all integers if it has none.
    pub fn constrain(&mut self, variable: Cell) -> Attributes {
        let attributes = self.memory.give_attributes(variable);
        if attributes.get(self.memory, Slot::Domain) == Cell::NIL {
            let domain = Domain::all().write(self.memory, Cell::NIL);
            attributes.set(self.memory, Slot::Domain, domain);
        }
        attributes
    }

    /// Queues a new constraint, and makes it wake at the changes of those terms that are unbound.
    pub fn watch(&mut self, constraint: Suspension, terms: &[Cell]) {
        let slot = Kind::of(self.memory, constraint).slot();
        for &term in terms {
            let term = self.memory.resolve(term);
            if term.is_reference() {
                self.constrain(term).attach(self.memory, slot, constraint);
            }
        }
        self.enqueue(constraint);
    }

    #[inline]
    pub fn value(&mut self, term: Cell) -> Option<Int> {
        Int::of(self.memory, self.memory.resolve(term))
    }

    #[inline]
    pub fn is_unbound(&self, term: Cell) -> bool {
        self.memory.resolve(term).is_reference()
    }

    /// Whether two terms are the same variable or the same small integer.
    pub fn are_same(&self, left: Cell, right: Cell) -> bool {
        self.memory.resolve(left) == self.memory.resolve(right)
    }

    pub fn bounds(&mut self, term: Cell) -> Interval {
        bounds(self.memory, term)
    }

    pub fn domain(&mut self, term: Cell) -> Domain {
        domain_of(self.memory, term).unwrap_or_else(|| {
            let (low, high) = self.bounds(term);
            Domain::range(low, high)
        })
    }

    pub fn contains(&mut self, term: Cell, value: &Int) -> bool {
        match stored(self.memory, self.memory.resolve(term)) {
            Some((_, domain)) => stored_contains(self.memory, domain, value),
            None => self.value(term).is_none_or(|own| own == *value),
        }
    }

    /// Removes the values of a term that are not in the given domain.
    pub fn restrict(&mut self, term: Cell, allowed: &Domain) -> Outcome {
        let old = self.domain(term);
        let new = old.intersection(allowed);
        if new == old { Ok(()) } else { self.shrink(term, &new) }
    }

    /// Keeps the values of a term that lie in an interval.
    pub fn clamp(&mut self, term: Cell, low: Int, high: Int) -> Outcome {
        let (least, greatest) = self.bounds(term);
        if low <= least && greatest <= high { Ok(()) } else { self.restrict(term, &Domain::range(low, high)) }
    }

    pub fn at_least(&mut self, term: Cell, low: Int) -> Outcome {
        self.clamp(term, low, Int::Sup)
    }

    pub fn at_most(&mut self, term: Cell, high: Int) -> Outcome {
        self.clamp(term, Int::Inf, high)
    }

    pub fn exclude(&mut self, term: Cell, value: &Int) -> Outcome {
        if !self.contains(term, value) {
            return Ok(());
        }
        let mut domain = self.domain(term);
        domain.remove(value);
        self.shrink(term, &domain)
    }

    pub fn assign(&mut self, term: Cell, value: &Int) -> Outcome {
        if !self.contains(term, value) {
            return self.conflict(term);
        }
        if self.is_unbound(term) {
            self.bind(term, value)?;
        }
        Ok(())
    }

    /// Unifies two terms.
    pub fn equate(&mut self, left: Cell, right: Cell) -> Outcome {
        // Once the first is bound, no method could see its domain until the binding has been checked.
        let domain = self.domain(left);
        self.restrict(right, &domain)?;
        require(self.memory.unify(left, right)?)
    }

    fn bind(&mut self, variable: Cell, value: &Int) -> Outcome {
        self.check_digits(value)?;
        let value = value.to_cell(self.memory);
        self.memory.bind(self.memory.resolve(variable), value);
        Ok(())
    }

    /// The number of bits that an integer may have.
    pub fn max_bits(&self) -> u64 {
        max_bits(&self.memory.limits)
    }

    #[inline]
    fn check_digits(&self, value: &Int) -> Outcome {
        let is_long = matches!(value, Int::Big(_)) && value.bits() > self.max_bits();
        if is_long { Err(Limit::IntegerDigits.into()) } else { Ok(()) }
    }

    /// Gives a term a domain that is a proper subset of its present one.
    fn shrink(&mut self, term: Cell, new: &Domain) -> Outcome {
        if new.is_empty() {
            return self.conflict(term);
        }
        let (low, high) = new.bounds();
        if low == high {
            return self.bind(term, low);
        }
        self.check_digits(low)?;
        self.check_digits(high)?;
        let (least, greatest) = self.bounds(term);
        let attributes = self.memory.give_attributes(self.memory.resolve(term));
        let old = attributes.get(self.memory, Slot::Domain);
        let written = new.write(self.memory, old);
        if written != old {
            attributes.set(self.memory, Slot::Domain, written);
        }
        self.memory.steps += 1;
        if !(low.is_finite() && high.is_finite()) {
            let changes = self.infinite_changes.entry(self.memory.resolve(term).address()).or_default();
            if *changes == MOST_INFINITE_CHANGES {
                return Ok(());
            }
            *changes += 1;
        }
        let has_new_bound = least != *low || greatest != *high;
        self.wake(attributes, &Slot::CONSTRAINTS[if has_new_bound { 1 } else { 2 }..]);
        Ok(())
    }
}
