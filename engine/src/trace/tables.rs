//! The tracer's tables. Their answers change only between iterations.

use std::ops::{Index, IndexMut};

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::SubgoalId;
use crate::document::{self, Origin};
use crate::program::PredicateId;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableId(usize);

pub struct TabledAnswer {
    pub atom: Term,
    pub text: String,
    pub origin: Origin,
}

/// Every selected atom has one, since it may be recorded by repair 3 later in the iteration. Only
/// one that is *listed* counts as a table of the method.
pub struct Table {
    pub predicate: PredicateId,
    pub call: Term,
    /// Its index in the document.
    pub listed: Option<u32>,
    pub text: String,
    pub complete: bool,
    pub completed_in: Option<u32>,
    pub reason: String,
    pub answers: Vec<TabledAnswer>,
    /// The u* answers.
    pub undefined: Vec<TabledAnswer>,
    true_atoms: FxHashSet<Term>,
    undefined_atoms: FxHashSet<Term>,
    /// On the branch being built, the subgoal of this variant whose body is open.
    pub open: Option<SubgoalId>,
    /// The root of the tree being built, or of an ancestor tree, whose goal is this atom.
    pub root: Option<u32>,
}

impl Table {
    pub fn is_true(&self, atom: Term) -> bool {
        self.true_atoms.contains(&atom)
    }

    /// Counts through the true answers and on through the u* answers, and says which kind it is.
    pub fn answer(&self, at: usize) -> (&TabledAnswer, bool) {
        at.checked_sub(self.answers.len())
            .map_or_else(|| (&self.answers[at], false), |at| (&self.undefined[at], true))
    }

    /// A u* answer is not new if the table holds it in either kind.
    pub fn is_new(&self, atom: Term, undefined: bool) -> bool {
        !(self.is_true(atom) || undefined && self.undefined_atoms.contains(&atom))
    }

    pub fn add(&mut self, answer: TabledAnswer, undefined: bool) {
        if undefined {
            self.undefined_atoms.insert(answer.atom);
            self.undefined.push(answer);
        } else {
            if self.undefined_atoms.remove(&answer.atom) {
                self.undefined.retain(|held| held.atom != answer.atom);
            }
            self.true_atoms.insert(answer.atom);
            self.answers.push(answer);
        }
    }

    pub fn take_undefined(&mut self) -> Vec<TabledAnswer> {
        self.undefined_atoms.clear();
        std::mem::take(&mut self.undefined)
    }

    pub fn document(&self) -> document::Table {
        let texts = |answers: &[TabledAnswer]| answers.iter().map(|answer| answer.text.clone()).collect();
        let origins = |answers: &[TabledAnswer]| answers.iter().map(|answer| answer.origin).collect();
        document::Table {
            call: self.text.clone(),
            complete: self.complete,
            answers: texts(&self.answers),
            undefined: texts(&self.undefined),
            origins: origins(&self.answers),
            undefined_origins: origins(&self.undefined),
            completed_in: self.completed_in,
            reason: self.reason.clone(),
        }
    }

    /// What its document takes.
    pub fn bytes(&self) -> usize {
        let answers = self.answers.iter().chain(&self.undefined).map(|answer| 64 + answer.text.len());
        256 + self.text.len() + self.reason.len() + answers.sum::<usize>()
    }
}

#[derive(Default)]
pub struct Tables {
    tables: Vec<Table>,
    by_call: FxHashMap<Term, TableId>,
    /// In the order of the document.
    pub listed: Vec<TableId>,
    /// Repair 3: the atoms whose negation has been replaced by u*.
    pub recorded: Vec<TableId>,
}

impl Tables {
    pub fn get(&mut self, predicate: PredicateId, call: Term) -> TableId {
        *self.by_call.entry(call).or_insert_with(|| {
            let (listed, text, complete, completed_in, reason, answers, undefined) = Default::default();
            let (true_atoms, undefined_atoms, open, root) = Default::default();
            self.tables.push(Table {
                predicate,
                call,
                listed,
                text,
                complete,
                completed_in,
                reason,
                answers,
                undefined,
                true_atoms,
                undefined_atoms,
                open,
                root,
            });
            TableId(self.tables.len() - 1)
        })
    }

    pub fn list(&mut self, id: TableId, text: String) {
        (self[id].listed, self[id].text) = (Some(self.listed.len() as u32), text);
        self.listed.push(id);
    }
}

impl Index<TableId> for Tables {
    type Output = Table;

    fn index(&self, id: TableId) -> &Table {
        &self.tables[id.0]
    }
}

impl IndexMut<TableId> for Tables {
    fn index_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id.0]
    }
}
