//! A model as it grows: for each stratum, the atoms that are new in each round of T_P.

use super::rules::Rules;
use crate::program::PredicateId;
use crate::syntax::{Printer, Style, canonical_name};
use crate::term::{Heap, Term};

/// An atom, and the instance that has derived it first.
pub struct Derived {
    pub predicate: PredicateId,
    pub atom: Term,
    /// The index in [`Rules`].
    pub rule: usize,
    /// The value of each variable of the rule's clause. If the atom is ground, an unbound variable is its own
    /// value. Otherwise the variables in the values are numbered as those of the atom are.
    pub values: Box<[Term]>,
}

pub type Round = Vec<Derived>;

/// Invariant: no round is empty.
#[derive(Default)]
pub struct Rounds {
    /// The rounds of each stratum that has been reached.
    pub strata: Vec<Vec<Round>>,
    /// Whether no further round adds an atom.
    pub is_complete: bool,
}

impl Rounds {
    /// The number of rounds in all strata.
    pub fn count(&self) -> usize {
        self.strata.iter().map(Vec::len).sum()
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Derived> {
        self.strata.iter().flatten().flatten()
    }

    /// Keeps so many rounds, counted over all strata.
    pub fn truncate(&mut self, mut most: usize) {
        let is_too_long =
            |rounds: &Vec<Round>| most.checked_sub(rounds.len()).map(|left| most = left).is_none();
        if let Some(last) = self.strata.iter().position(is_too_long) {
            self.strata[last].truncate(most);
            self.strata.truncate(last + usize::from(most > 0));
            self.is_complete = false;
        }
    }
}

impl Derived {
    /// The atom. The text is cut after `max_length` characters.
    pub fn text(&self, rules: &Rules, heap: &Heap, max_length: usize) -> String {
        let mut text = String::new();
        let printer = Printer { max_length, ..rules.program.printer(heap.terms, Style::Goal) };
        printer.write(self.atom, &mut text, &mut canonical_name);
        text
    }

    /// The instance, with or without its negative literals.
    pub fn instance_text(&self, rules: &Rules, heap: &Heap, has_negations: bool) -> String {
        if self.atom.is_ground() {
            return rules.text(heap, self.rule, &self.values, has_negations);
        }
        rules.text_with(heap, self.rule, &self.values, has_negations, &mut canonical_name)
    }
}
