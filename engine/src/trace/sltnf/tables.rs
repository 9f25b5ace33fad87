//! The tables, keyed by variant. They gain answers only between iterations.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::TableState;
use super::completion::Finding;
use crate::document::Origin;
use crate::program::PredicateId;
use crate::term::Term;

/// Also the table's index in the record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableId(pub u32);

impl TableId {
    pub const QUERY: Self = Self(0);
}

pub struct Answer {
    pub atom: Term,
    pub text: Rc<str>,
    pub origin: Origin,
}

/// Distinct answers in the order found.
#[derive(Default)]
pub struct Answers {
    list: Vec<Answer>,
    atoms: FxHashSet<Term>,
}

impl Answers {
    pub fn list(&self) -> &[Answer] {
        &self.list
    }

    pub fn contains(&self, atom: Term) -> bool {
        self.atoms.contains(&atom)
    }

    fn add(&mut self, answer: Answer) {
        self.atoms.insert(answer.atom);
        self.list.push(answer);
    }

    fn remove(&mut self, atom: Term) {
        if self.atoms.remove(&atom) {
            self.list.retain(|answer| answer.atom != atom);
        }
    }
}

/// Invariants: no atom is both a true and a u* answer. A complete table has no u* answer, and
/// never changes again.
pub struct Table {
    pub predicate: PredicateId,
    pub call: Term,
    /// The call as it was first selected.
    pub text: String,
    true_answers: Answers,
    /// Repair 2: the u* answers. Without it there are none.
    undefined_answers: Answers,
    /// The latest, with the iteration that made it.
    finding: (Finding, u32),
}

impl Table {
    pub fn true_answers(&self) -> &Answers {
        &self.true_answers
    }

    pub fn undefined_answers(&self) -> &Answers {
        &self.undefined_answers
    }

    pub fn has_true_answer(&self) -> bool {
        !self.true_answers.list.is_empty()
    }

    pub fn finding(&self) -> (Finding, u32) {
        self.finding
    }

    pub fn is_complete(&self) -> bool {
        self.finding.0.is_complete()
    }

    pub fn state(&self) -> TableState {
        match (self.is_complete(), self.has_true_answer()) {
            (false, _) => TableState::Incomplete,
            (true, false) => TableState::CompleteAndEmpty,
            (true, true) => TableState::CompleteWithAnswers,
        }
    }

    /// A true answer is new even if the table holds it as a u* answer, but not the other way round.
    pub fn lacks(&self, atom: Term, is_undefined: bool) -> bool {
        !(self.true_answers.contains(atom) || is_undefined && self.undefined_answers.contains(atom))
    }

    pub fn add(&mut self, answer: Answer, is_undefined: bool) {
        debug_assert!(!self.is_complete() && self.lacks(answer.atom, is_undefined));
        if is_undefined {
            self.undefined_answers.add(answer);
        } else {
            self.undefined_answers.remove(answer.atom);
            self.true_answers.add(answer);
        }
    }

    pub fn conclude(&mut self, finding: Finding, iteration: u32) {
        debug_assert!(!self.is_complete());
        self.finding = (finding, iteration);
        if finding.is_complete() {
            self.withdraw_undefined();
        }
    }

    pub fn withdraw_undefined(&mut self) -> Vec<Answer> {
        std::mem::take(&mut self.undefined_answers).list
    }
}

/// In the order of their making, the query's first.
#[derive(Default)]
pub struct Tables {
    all: Vec<Table>,
    by_call: FxHashMap<Term, TableId>,
}

impl Tables {
    pub fn id(&self, call: Term) -> Option<TableId> {
        self.by_call.get(&call).copied()
    }

    pub fn find(&self, call: Term) -> Option<&Table> {
        self.id(call).map(|id| &self[id])
    }

    /// The table of a call, made if it is new.
    pub fn ensure(&mut self, predicate: PredicateId, call: Term, text: impl FnOnce() -> String) -> TableId {
        *self.by_call.entry(call).or_insert_with(|| {
            self.all.push(Table {
                predicate,
                call,
                text: text(),
                true_answers: Answers::default(),
                undefined_answers: Answers::default(),
                finding: (Finding::Unexamined, 0),
            });
            TableId(self.all.len() as u32 - 1)
        })
    }

    pub fn all(&self) -> &[Table] {
        &self.all
    }

    pub fn all_mut(&mut self) -> &mut [Table] {
        &mut self.all
    }
}

impl std::ops::Index<TableId> for Tables {
    type Output = Table;

    fn index(&self, id: TableId) -> &Table {
        &self.all[id.0 as usize]
    }
}

impl std::ops::IndexMut<TableId> for Tables {
    fn index_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.all[id.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::atom::{FAIL, NIL, TRUE};

    fn answer(atom: Term) -> Answer {
        Answer { atom, text: "".into(), origin: Origin { iteration: 0, node: 0 } }
    }

    #[test]
    fn an_undefined_answer_gives_way_to_a_true_one_and_to_completion() {
        let mut tables = Tables::default();
        let id = tables.ensure(PredicateId(0), NIL, String::new);
        let table = &mut tables[id];
        table.add(answer(TRUE), true);
        table.add(answer(FAIL), true);
        assert!(!table.lacks(TRUE, true) && table.lacks(TRUE, false));
        table.add(answer(TRUE), false);
        assert!(
            !table.undefined_answers().contains(TRUE) && table.undefined_answers().list()[0].atom == FAIL
        );
        table.conclude(Finding::Exhausted { node: 0 }, 1);
        assert!(table.undefined_answers().list().is_empty());
        assert_eq!(table.state(), TableState::CompleteWithAnswers);
    }
}
