//! Replacing an argument of a structure in place, for `setarg/3` and `nb_setarg/3`.
//!
//! Elsewhere a term only becomes more bound, and the marks of `occurs` rely on that. A ground value keeps all marks true,
//! because backtracking takes the value out again before it undoes any binding within the value. A value with variables
//! is marked as searched. If it takes the place of a ground term, any ground mark may be wrong, and all are removed.

use super::{Cell, Memory};
use crate::limit::Limit;

/// Removing the marks of this many cells costs a step.
const CELLS_PER_STEP: u64 = 64;

impl Memory {
    /// Puts a resolved term into the argument at an address, until backtracking undoes it. An argument that is an
    /// unbound variable is bound, as in SWI-Prolog. It fails, as the occurs check does, if the term would be cyclic.
    pub fn replace(&mut self, address: u32, value: Cell) -> Result<bool, Limit> {
        let old = self.resolve(self.at(address));
        if old.is_reference() {
            return self.unify(old, value);
        }
        if value.is_structure() && self.leads_to(value, address, old)? {
            self.has_failed_occurs_check = true;
            return Ok(false);
        }
        let value = self.embed(value);
        self.keep_marks_true(old, value)?;
        self.set(address, value);
        Ok(true)
    }

    /// As `replace`, but backtracking does not undo it. `copy` is atomic or has just been built, and the caller must
    /// keep backtracking from freeing it.
    pub fn replace_for_good(&mut self, address: u32, copy: Cell) -> Result<(), Limit> {
        let content = self.at(address);
        self.keep_marks_true(self.resolve(content), copy)?;
        // Undoing the mark of a variable that lives in this cell would bring the variable back.
        if content.is_reference() && content.address() == address && content.is_searched_variable() {
            self.steps += self.trail.len() as u64 / 8;
            self.trail.iter_mut().filter(|entry| entry.0 == address).for_each(|entry| entry.1 = copy);
        }
        self.overwrite(address, copy);
        Ok(())
    }

    fn keep_marks_true(&mut self, old: Cell, value: Cell) -> Result<(), Limit> {
        if self.is_ground(value)? {
            return Ok(());
        }
        self.has_gained_variables = true;
        if self.is_ground(old)? {
            self.steps += (u64::from(self.top()) + self.trail.len() as u64) / CELLS_PER_STEP;
            for cell in self.cells.used().iter_mut().chain(self.trail.iter_mut().map(|(_, old)| old)) {
                *cell = cell.ungrounded();
            }
        }
        self.mark_searched(value);
        Ok(())
    }

    /// Whether a walk of a structure would read the cell at an address. That cell holds the term `old`.
    fn leads_to(&mut self, structure: Cell, address: u32, old: Cell) -> Result<bool, Limit> {
        // No term is cyclic, so `old` and its parts do not lead there. A list that grows or shrinks at its front is
        // therefore not walked.
        let known = [old, self.args(old).last().map_or(old, |&last| self.resolve(last))];
        let (mut pending, mut visited) = (vec![structure], 0);
        // The loop ends, because each round replaces a term by its arguments.
        while let Some(term) = pending.pop() {
            if known.contains(&term) {
                continue;
            }
            let arity = self.header(term).arity();
            self.visit(&mut visited, arity)?;
            for mut at in term.address() + 1..=term.address() + arity {
                // A variable that lived in the cell has left references to it, so each link of a chain is checked.
                while at != address && self.at(at).is_reference() && self.at(at).address() != at {
                    at = self.at(at).address();
                }
                if at == address {
                    return Ok(true);
                }
                pending.extend(Some(self.at(at)).filter(|part| part.is_structure()));
            }
        }
        Ok(false)
    }
}
