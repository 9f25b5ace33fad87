//! The answers of a goal, in the order in which they were found.

use rustc_hash::FxHashMap;

use super::memory::{Cell, Memory, Numbering};
use super::waiting::residual;
use crate::answers::{AnswerBudget, Solved};
use crate::growth::{Store, map_footprint};
use crate::limit::Limit;
use crate::options::Limits;
use crate::term::{Term, Terms, atom};

#[derive(Clone, Copy)]
pub struct Found {
    /// A term whose arguments are the values of the goal's variables.
    pub row: Term,
    /// The list of the goals that still wait. It shares its variables with the row.
    pub residual: Term,
    pub is_undefined: bool,
    pub times: u32,
}

impl Found {
    /// A true answer that depends on no waiting goal.
    pub fn plain(row: Term) -> Self {
        Self { row, residual: atom::NIL, is_undefined: false, times: 1 }
    }

    /// The answer that a template of the goal's variables holds.
    pub fn of(memory: &mut Memory, template: Cell, is_undefined: bool) -> Result<Self, Limit> {
        let mut numbering = Numbering::default();
        let mut found = Self { is_undefined, ..Self::plain(numbering.export(memory, template)?) };
        if memory.has_attributes {
            found.residual = memory.tentatively(|memory| {
                let goals = residual::goals(memory, template)?;
                let goals = memory.list(&goals, Cell::NIL);
                numbering.export(memory, goals)
            })?;
        }
        Ok(found)
    }
}

pub struct Listing {
    pub found: Vec<Found>,
    /// The index of each row and residual in `found`. It is `None` if an answer is listed again each time that it is found.
    places: Option<FxHashMap<(Term, Term), u32>>,
    budget: AnswerBudget,
}

impl Listing {
    pub fn new(goal: Term, terms: &Terms, keeps_repeats: bool) -> Self {
        Self {
            found: Vec::new(),
            places: (!keeps_repeats).then(FxHashMap::default),
            budget: AnswerBudget::new(goal, terms),
        }
    }

    pub fn add(&mut self, terms: &Terms, limits: &Limits, found: Found) -> Result<(), Limit> {
        let Found { row, residual, is_undefined, .. } = found;
        if let Some(&place) = self.places.as_ref().and_then(|places| places.get(&(row, residual))) {
            let known = &mut self.found[place as usize];
            known.is_undefined &= is_undefined;
            known.times = known.times.saturating_add(1);
            return Ok(());
        }
        if self.found.len() % 1024 == 1023
            && (terms.bytes() + self.bytes(terms.args(row).len())) as u64 >> 20 >= limits.max_memory.into()
        {
            return Err(Limit::Memory);
        }
        if residual != atom::NIL {
            self.budget.add_residual(terms, residual);
        }
        self.budget.admit(terms, limits, terms.args(row))?;
        if let Some(places) = &mut self.places {
            places.insert((row, residual), self.found.len() as u32);
        }
        self.found.put(found);
        Ok(())
    }

    /// Its memory, with that of the result which it will make from rows of this width.
    fn bytes(&self, width: usize) -> usize {
        self.found.footprint()
            + self.places.as_ref().map_or(0, map_footprint)
            + self.found.len() * (width + 1) * size_of::<Term>()
    }

    /// The answers as a result. Undefined answers are included only if the run has finished (`is_whole`), since
    /// before that they may still become true.
    pub fn solved(&self, terms: &Terms, is_whole: bool) -> Solved {
        let mut solved = Solved::default();
        solved.values.reserve_exact(self.found.iter().map(|found| terms.args(found.row).len()).sum());
        solved.times.reserve_exact(self.found.len());
        let has_residuals = self.found.iter().any(|found| found.residual != atom::NIL);
        let of_kind =
            |is_undefined| self.found.iter().filter(move |found| found.is_undefined == is_undefined);
        for found in of_kind(false).chain(of_kind(true).filter(|_| is_whole)) {
            solved.values.extend_from_slice(terms.args(found.row));
            solved.times.push(found.times);
            solved.residuals.extend(has_residuals.then_some(found.residual));
            *(if found.is_undefined { &mut solved.undefined_count } else { &mut solved.true_count }) += 1;
        }
        solved
    }
}
