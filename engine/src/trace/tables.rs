//! Tables of true answers and u* answers, keyed by variant, for the methods that iterate.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::branch::TabledAnswer;
use super::run::{Run, answer_bytes};
use super::search::{Exit, Selected};
use crate::document::{self, Found, Origin, Truth};
use crate::limit::Limit;
use crate::program::PredicateId;
use crate::syntax::Style;
use crate::term::Term;

/// Identifies a table. It is also the table's index in the record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TableId(pub u32);

impl TableId {
    pub const QUERY: Self = Self(0);
}

/// The position of an atom in the answers of a table. It stays valid when the table changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    /// The lowest serial number that the atom has not taken yet, for the true answers and for the u*
    /// answers.
    next_true: u32,
    next_undefined: u32,
}

impl Cursor {
    /// Takes the true answers, and then the u* answers.
    pub const ALL: Self = Self { next_true: 0, next_undefined: 0 };
    pub const TRUE: Self = Self { next_true: 0, next_undefined: u32::MAX };
}

/// Distinct answers, in the order in which they were found. Each has a serial number, which does not change
/// when other answers are removed.
#[derive(Default)]
pub struct Answers {
    list: Vec<(u32, TabledAnswer)>,
    serials: FxHashMap<Term, u32>,
    added: u32,
}

impl Answers {
    pub fn iter(&self) -> impl Iterator<Item = &TabledAnswer> {
        self.list.iter().map(|(_, answer)| answer)
    }

    pub fn atoms(&self) -> Vec<Term> {
        self.iter().map(|answer| answer.atom).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn get(&self, atom: Term) -> Option<&TabledAnswer> {
        self.serials.get(&atom).map(|&serial| &self.list[self.position(serial)].1)
    }

    /// The index in `list` of the first answer whose serial number is at least `serial`.
    fn position(&self, serial: u32) -> usize {
        self.list.partition_point(|&(other, _)| other < serial)
    }

    fn take(&self, next: &mut u32) -> Option<TabledAnswer> {
        let (serial, answer) = self.list.get(self.position(*next))?;
        *next = serial + 1;
        Some(answer.clone())
    }

    fn add(&mut self, answer: TabledAnswer) {
        self.serials.insert(answer.atom, self.added);
        self.list.push((self.added, answer));
        self.added += 1;
    }

    fn remove(&mut self, atom: Term) {
        if let Some(serial) = self.serials.remove(&atom) {
            self.list.remove(self.position(serial));
        }
    }
}

/// Invariants: no atom is both a true and a u* answer. A complete table has no u* answer, and
/// never changes again.
pub struct Table<Notes> {
    pub predicate: PredicateId,
    pub call: Term,
    /// The call as it was first selected.
    pub text: String,
    true_answers: Answers,
    undefined_answers: Answers,
    completed_in: Option<u32>,
    /// What the method stores about the table in addition.
    pub notes: Notes,
}

impl<Notes> Table<Notes> {
    pub fn true_answers(&self) -> &Answers {
        &self.true_answers
    }

    pub fn undefined_answers(&self) -> &Answers {
        &self.undefined_answers
    }

    pub fn has_true_answer(&self) -> bool {
        !self.true_answers.is_empty()
    }

    pub fn is_complete(&self) -> bool {
        self.completed_in.is_some()
    }

    pub fn next_answer(&self, cursor: &mut Cursor) -> Option<TabledAnswer> {
        self.true_answers
            .take(&mut cursor.next_true)
            .or_else(|| self.undefined_answers.take(&mut cursor.next_undefined))
    }

    /// The answer in the table that a new answer would repeat, if there is one. A true answer does not
    /// repeat a u* answer with the same atom, but a u* answer does repeat a true one.
    pub fn holding(&self, atom: Term, is_undefined: bool) -> Option<&TabledAnswer> {
        self.true_answers.get(atom).or_else(|| self.undefined_answers.get(atom).filter(|_| is_undefined))
    }

    pub fn lacks(&self, atom: Term, is_undefined: bool) -> bool {
        self.holding(atom, is_undefined).is_none()
    }

    fn add(&mut self, answer: TabledAnswer) {
        debug_assert!(!self.is_complete() && self.lacks(answer.atom, answer.is_undefined));
        if answer.is_undefined {
            self.undefined_answers.add(answer);
        } else {
            self.undefined_answers.remove(answer.atom);
            self.true_answers.add(answer);
        }
    }

    /// The table in the form that the record stores.
    pub fn snapshot(&self, reason: String) -> document::Table {
        let texts = |answers: &Answers| answers.iter().map(|answer| answer.text.to_string()).collect();
        let origins = |answers: &Answers| answers.iter().map(|answer| answer.origin).collect::<Vec<Origin>>();
        document::Table {
            call: self.text.clone(),
            complete: self.is_complete(),
            answers: texts(&self.true_answers),
            undefined: texts(&self.undefined_answers),
            origins: origins(&self.true_answers),
            undefined_origins: origins(&self.undefined_answers),
            completed_in: self.completed_in,
            reason,
        }
    }
}

/// All tables, in the order in which they were made. The query's table is the first.
pub struct Tables<Notes> {
    all: Vec<Table<Notes>>,
    by_call: FxHashMap<Term, TableId>,
}

impl<Notes: Default> Tables<Notes> {
    /// Starts with only the table of the query.
    pub fn new(run: &Run) -> Self {
        let (mut tables, query) = (Self { all: Vec::new(), by_call: FxHashMap::default() }, run.task.query);
        let text = || run.printer(Style::Figure).named(query.shown, &query.names);
        tables.ensure(query.call.predicate, query.call.goal, text);
        tables
    }

    /// The table of a call. It is made if it does not exist yet.
    pub fn ensure(&mut self, predicate: PredicateId, call: Term, text: impl FnOnce() -> String) -> TableId {
        *self.by_call.entry(call).or_insert_with(|| {
            let (true_answers, undefined_answers, completed_in, notes) = Default::default();
            self.all.push(Table {
                predicate,
                call,
                text: text(),
                true_answers,
                undefined_answers,
                completed_in,
                notes,
            });
            TableId(self.all.len() as u32 - 1)
        })
    }

    /// Finds or makes the table of a node's literal, and records that the node uses it. A ground negation
    /// always has a table. An atom has one if its predicate is tabled or if its call already has a table.
    pub fn meet(&mut self, run: &mut Run, selected: &Selected, is_negated: bool) -> Option<TableId> {
        let (Selected { node, predicate, call, .. }, known) = (*selected, self.id(selected.call));
        let is_tabled = is_negated || run.task.program.predicate(predicate).tabled.is_some();
        let text =
            || if is_negated { run.atom_text(predicate, call) } else { run.record[node].selected_text() };
        let id = known.or_else(|| is_tabled.then(|| self.ensure(predicate, call, text)))?;
        run.record[node].table = Some(id.0);
        run.record.meet_table(node, id.0);
        Some(id)
    }
}

impl<Notes> Tables<Notes> {
    pub fn id(&self, call: Term) -> Option<TableId> {
        self.by_call.get(&call).copied()
    }

    pub fn find(&self, call: Term) -> Option<&Table<Notes>> {
        self.id(call).map(|id| &self[id])
    }

    pub fn all(&self) -> &[Table<Notes>] {
        &self.all
    }

    pub fn ids(&self) -> impl Iterator<Item = TableId> + use<Notes> {
        (0..self.all.len() as u32).map(TableId)
    }

    /// Adds the answer of an exit to a table, and records that. The table must not have the answer yet.
    /// Returns the answer's text.
    pub fn add_answer(&mut self, run: &mut Run, id: TableId, exit: &Exit) -> Rc<str> {
        let Exit { answer: atom, is_undefined, node, .. } = *exit;
        let text: Rc<str> = run.atom_text(self[id].predicate, atom).into();
        let truth = if is_undefined { Truth::Undefined } else { Truth::True };
        run.record.add_answer(node, Found { table: id.0, answer: text.to_string(), truth });
        self[id].add(TabledAnswer {
            atom,
            text: text.clone(),
            origin: run.record.origin(node),
            is_undefined,
        });
        text
    }

    /// Adds the new answers of a finished tree to the frozen tables. Returns the text of each new answer,
    /// and whether it is a u* answer. If the new answers by themselves exceed the memory limit, it halts the
    /// run and returns `None`.
    pub fn add_all<'e>(
        &mut self,
        run: &mut Run,
        exits: impl Iterator<Item = &'e Exit>,
    ) -> Option<Vec<(Rc<str>, bool)>> {
        let (mut new, mut bytes) = (Vec::new(), 0_u64);
        for exit in exits {
            let is_new =
                |&id: &TableId| !self[id].is_complete() && self[id].lacks(exit.answer, exit.is_undefined);
            let Some(id) = self.id(exit.call).filter(is_new) else { continue };
            let text = self.add_answer(run, id, exit);
            bytes += answer_bytes(&text) as u64;
            if bytes >> 20 > run.task.options.limits.max_memory.into() {
                run.budget.stop_at(Limit::Memory);
                return None;
            }
            new.push((text, exit.is_undefined));
        }
        Some(new)
    }

    /// Makes a table complete, and records that.
    pub fn complete(&mut self, run: &mut Run, id: TableId) {
        debug_assert!(!self[id].is_complete());
        (self[id].completed_in, self[id].undefined_answers) =
            (Some(run.record.iteration()), Answers::default());
        run.record.complete_table(id.0);
    }

    /// Removes the u* answers of all tables, and returns their texts.
    pub fn withdraw_undefined(&mut self) -> Vec<String> {
        let answers = self.all.iter_mut().flat_map(|table| std::mem::take(&mut table.undefined_answers).list);
        answers.map(|(_, answer)| answer.text.to_string()).collect()
    }
}

impl<Notes> std::ops::Index<TableId> for Tables<Notes> {
    type Output = Table<Notes>;

    fn index(&self, id: TableId) -> &Table<Notes> {
        &self.all[id.0 as usize]
    }
}

impl<Notes> std::ops::IndexMut<TableId> for Tables<Notes> {
    fn index_mut(&mut self, id: TableId) -> &mut Table<Notes> {
        &mut self.all[id.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::atom::{FAIL, NIL, TRUE};

    fn table(answers: &[(Term, bool)]) -> Table<()> {
        let mut tables = Tables { all: Vec::new(), by_call: FxHashMap::default() };
        tables.ensure(PredicateId(0), NIL, String::new);
        let mut table = tables.all.remove(0);
        answers.iter().for_each(|&(atom, is_undefined)| table.add(answer(atom, is_undefined)));
        table
    }

    fn answer(atom: Term, is_undefined: bool) -> TabledAnswer {
        TabledAnswer { atom, text: "".into(), origin: Origin { iteration: 0, node: 0 }, is_undefined }
    }

    #[test]
    fn an_undefined_answer_gives_way_to_a_true_one() {
        let mut table = table(&[(TRUE, true), (FAIL, true)]);
        assert!(!table.lacks(TRUE, true) && table.lacks(TRUE, false));
        table.add(answer(TRUE, false));
        assert_eq!(
            (table.true_answers().atoms(), table.undefined_answers().atoms()),
            (vec![TRUE], vec![FAIL])
        );
    }

    #[test]
    fn a_cursor_keeps_its_place_while_the_table_changes() {
        let (mut table, mut cursor) = (table(&[(TRUE, true), (FAIL, true), (NIL, true)]), Cursor::ALL);
        let mut next =
            |table: &Table<()>| table.next_answer(&mut cursor).map(|next| (next.atom, next.is_undefined));
        assert_eq!(next(&table), Some((TRUE, true)));
        table.add(answer(TRUE, false));
        let rest = [Some((TRUE, false)), Some((FAIL, true)), Some((NIL, true)), None];
        assert_eq!([(); 4].map(|()| next(&table)), rest);
    }
}
