//! Tables of true answers and u* answers, keyed by variant, for the methods that iterate.

use rustc_hash::FxHashMap;

use super::branch::{TabledAnswer, Text};
use super::run::{Run, answer_bytes};
use super::search::{Exit, Selected};
use crate::document::{self, Found, Origin, Truth};
use crate::growth::{SPREAD, Store};
use crate::limit::Limit;
use crate::program::PredicateId;
use crate::record::Ending;
use crate::term::Term;

/// Identifies a table. It is also the table's index in the record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TableId(pub u32);

impl TableId {
    pub const QUERY: Self = Self(0);
}

/// The position of an atom in the answers of a table. It stays valid when the table changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    /// The lowest position that the atom has not taken yet, for the true answers and for the u*
    /// answers.
    next_true: u32,
    next_undefined: u32,
}

impl Cursor {
    /// Takes the true answers, and then the u* answers.
    pub const ALL: Self = Self { next_true: 0, next_undefined: 0 };
    pub const TRUE: Self = Self { next_true: 0, next_undefined: u32::MAX };
}

/// The memory of an answer in its list and its index, and of a table besides its own size. Both include spare room.
const ANSWER_BYTES: usize = 56 * SPREAD;
const TABLE_BYTES: usize = 48;
/// Up to this many answers are searched without an index. Most tables have one answer or none.
const FEW: usize = 4;

/// Distinct answers, in the order in which they were found. An answer that is removed leaves a gap, so the others
/// keep their positions.
#[derive(Default)]
pub struct Answers {
    list: Vec<Option<TabledAnswer>>,
    /// The position of each answer, once the list is longer than `FEW`.
    positions: Option<Box<FxHashMap<Term, u32>>>,
    count: u32,
}

impl Answers {
    pub fn iter(&self) -> impl Iterator<Item = &TabledAnswer> {
        self.list.iter().flatten()
    }

    pub fn atoms(&self) -> Vec<Term> {
        self.iter().map(|answer| answer.atom).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn get(&self, atom: Term) -> Option<&TabledAnswer> {
        self.list[self.position(atom)?].as_ref()
    }

    #[inline]
    fn position(&self, atom: Term) -> Option<usize> {
        match &self.positions {
            Some(positions) => positions.get(&atom).map(|&at| at as usize),
            None => self.list.iter().position(|held| held.as_ref().is_some_and(|held| held.atom == atom)),
        }
    }

    #[inline]
    fn take(&self, next: &mut u32) -> Option<TabledAnswer> {
        self.list.get(*next as usize..)?.iter().inspect(|_| *next += 1).flatten().next().cloned()
    }

    fn add(&mut self, answer: TabledAnswer) {
        if self.list.len() == FEW {
            let held = (0..).zip(&self.list).filter_map(|(at, held)| Some((held.as_ref()?.atom, at)));
            self.positions = Some(Box::new(held.collect()));
        }
        if let Some(positions) = &mut self.positions {
            positions.insert(answer.atom, self.list.len() as u32);
        }
        self.list.reserve_exact(usize::from(self.list.is_empty()));
        self.list.put(Some(answer));
        self.count += 1;
    }

    fn remove(&mut self, atom: Term) {
        if let Some(at) = self.position(atom) {
            self.count -= u32::from(self.list[at].take().is_some());
        }
    }

    /// Removes all answers, and takes back what they were charged.
    fn clear(&mut self, run: &mut Run) -> impl Iterator<Item = TabledAnswer> + use<> {
        run.budget.release(self.list.len() * ANSWER_BYTES);
        std::mem::take(self).list.into_iter().flatten()
    }
}

/// Invariants: no atom is both a true and a u* answer. A complete table has no u* answer, and
/// never changes again.
pub struct Table<Notes> {
    pub predicate: PredicateId,
    pub call: Term,
    /// The call as it was first selected.
    pub text: Text,
    true_answers: Answers,
    undefined_answers: Answers,
    completed_in: Option<u32>,
    /// What the method stores about the table in addition.
    pub notes: Notes,
}

impl<Notes: Default> Table<Notes> {
    fn new(predicate: PredicateId, call: Term, text: Text) -> Self {
        let (true_answers, undefined_answers, completed_in, notes) = Default::default();
        Self { predicate, call, text, true_answers, undefined_answers, completed_in, notes }
    }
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
            call: self.text.to_string(),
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
    pub fn new(run: &mut Run) -> Self {
        let (mut tables, query) = (Self { all: Vec::new(), by_call: FxHashMap::default() }, run.task.query);
        tables.ensure(run, query.call.predicate, query.call.goal, |run| run.query_text());
        tables
    }

    /// The table of a call. It is made if it does not exist yet.
    #[inline]
    pub fn ensure(
        &mut self,
        run: &mut Run,
        predicate: PredicateId,
        call: Term,
        text: impl FnOnce(&Run) -> Text,
    ) -> TableId {
        *self.by_call.entry(call).or_insert_with(|| {
            run.budget.charge((size_of::<Table<Notes>>() + TABLE_BYTES) * SPREAD);
            self.all.put(Table::new(predicate, call, text(run)));
            TableId(self.all.len() as u32 - 1)
        })
    }

    /// Finds or makes the table of a node's literal, and records that the node uses it. A ground negation
    /// always has a table. An atom has one if its predicate is tabled or if its call already has a table.
    pub fn meet(&mut self, run: &mut Run, selected: &Selected, is_negated: bool) -> Option<TableId> {
        let Selected { node, predicate, call, .. } = *selected;
        let text = |run: &Run| {
            if is_negated { run.atom_text(predicate, call) } else { run.call_text(node, predicate, call) }
        };
        let is_tabled = is_negated || run.task.program.predicate(predicate).tabled.is_some();
        let id = if is_tabled { self.ensure(run, predicate, call, text) } else { self.id(call)? };
        run.record.write(|record| record.use_table(node, id.0));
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
    pub fn add_answer(&mut self, run: &mut Run, id: TableId, exit: &Exit) -> Text {
        let Exit { answer: atom, is_undefined, node, .. } = *exit;
        let text = run.atom_text(self[id].predicate, atom);
        let truth = if is_undefined { Truth::Undefined } else { Truth::True };
        run.record
            .write(|record| record.add_answer(node, Found { table: id.0, answer: text.to_string(), truth }));
        run.budget.charge(ANSWER_BYTES);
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
    pub fn add_all(&mut self, run: &mut Run, exits: &[Exit]) -> Option<Vec<(Text, bool)>> {
        let (mut new, mut bytes) = (Vec::new(), 0_u64);
        for exit in exits {
            let is_new =
                |&id: &TableId| !self[id].is_complete() && self[id].lacks(exit.answer, exit.is_undefined);
            let Some(id) = self.id(exit.call).filter(is_new) else { continue };
            let text = self.add_answer(run, id, exit);
            bytes += (ANSWER_BYTES + answer_bytes(&text)) as u64;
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
        self[id].completed_in = Some(run.record.iteration());
        drop(self[id].undefined_answers.clear(run));
        run.record.write(|record| record.complete_table(id.0));
    }

    /// Removes the u* answers of all tables, and returns their texts if the trees are kept.
    pub fn withdraw_undefined(&mut self, run: &mut Run) -> Vec<String> {
        let keeps_trees = run.task.keeps_trees;
        let answers = self.all.iter_mut().flat_map(|table| table.undefined_answers.clear(run));
        answers.filter(|_| keeps_trees).map(|answer| answer.text.to_string()).collect()
    }

    /// Closes an iteration. A method looks at every table then, which takes a step for each.
    pub fn end_iteration(&self, run: &mut Run, ending: impl FnOnce() -> Ending) {
        run.heap.steps += self.all.len() as u64;
        let answers = self.all.iter().map(|table| table.true_answers.count + table.undefined_answers.count);
        run.end_iteration(answers.map(|count| count as usize).sum(), |_| ending());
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
        let mut table = Table::new(PredicateId(0), NIL, Text::default());
        answers.iter().for_each(|&(atom, is_undefined)| table.add(answer(atom, is_undefined)));
        table
    }

    fn answer(atom: Term, is_undefined: bool) -> TabledAnswer {
        TabledAnswer { atom, text: Text::default(), origin: Origin { iteration: 0, node: 0 }, is_undefined }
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
