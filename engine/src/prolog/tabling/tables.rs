//! The machine's tables: their rows, their consumers, and the delayed literals that rows depend on.

use std::collections::BinaryHeap;
use std::ops::{Index, IndexMut, Range};

use super::decide::{DECIDING, decide};
use super::incremental::{self, Sources};
use super::residual::Residue;
use super::rows::{ByWords, Entry, List, NO_ROW, Row, RowId, Rows};
use super::words::Words;
use crate::document::Truth;
use crate::growth::{Store, footprint};
use crate::limit::Limit;
use crate::program::PredicateId;
use crate::prolog::memory::{Memory, Record};
use crate::solve::{ClosedTables, CompletionStack};
use crate::term::Term;

/// Up to this many rows of a table are searched without an index.
const FEW: u8 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TableId(pub u32);

/// A list of delayed literals. Lists share their tails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delays(pub u32);

impl Delays {
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
pub enum Delayed {
    Row(TableId, RowId),
    /// The literal which says that the table of a ground call has no answer.
    Negation(TableId),
    Undefined,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// The table is being filled, and is at this position on the completion stack.
    Open(u32),
    Complete,
    /// An exception has left the table unfinished.
    Abandoned,
}

/// The rest of a derivation, from a call to an open table up to an answer of `owner`.
pub struct Consumer {
    /// The template and the frames, with the goals that wait on their variables.
    pub record: Record,
    pub owner: TableId,
    pub delays: Delays,
    /// The last row that the consumer has received, or `NO_ROW`.
    pub taken: RowId,
}

/// Why a call is tabled.
#[derive(Clone, Copy, Default)]
pub struct Kind {
    pub is_mended: bool,
    pub is_on_trial: bool,
    /// The table is incremental, or the program has not declared it.
    pub follows_changes: bool,
    /// A ground call does not end at its first proof.
    pub tries_every_clause: bool,
    /// The predicate, if it is declared with modes.
    pub modes: Option<PredicateId>,
}

pub struct Table {
    /// The place of the call's words, and their hash.
    pub call: u32,
    hash: u32,
    pub kind: Kind,
    pub state: State,
    pub rows: List,
    /// The number of rows, until there are so many that they get an index.
    unindexed: u8,
    /// The call is ground and its one possible answer is true, so the table needs no more work.
    pub is_proved: bool,
    /// The table is on trial, and Prolog's search for the call would never end without the table.
    pub loops: bool,
    /// The incremental dynamic predicates that its rows depend on.
    pub sources: Sources,
    work: Option<Box<Work>>,
}

/// What an open table needs if it has consumers, conditional rows or many rows. A table that only memoises a
/// function has none of these.
#[derive(Default)]
struct Work {
    /// The latest row of each key.
    index: ByWords,
    consumers: Vec<Consumer>,
    /// The consumers before this index have received every row.
    served: usize,
    is_queued: bool,
    /// Each conditional row, with the delays of one way to derive it.
    derivations: Vec<(RowId, Delays)>,
    /// The memory of the consumers' records.
    record_bytes: usize,
}

impl Work {
    fn bytes(&self) -> usize {
        let deciding = self.derivations.footprint() + self.derivations.len() * DECIDING;
        let own = footprint(size_of::<Self>(), size_of::<Self>());
        own + self.index.bytes() + self.consumers.footprint() + self.record_bytes + deciding
    }
}

impl Table {
    /// Whether the table can gain no more answers.
    #[inline]
    pub fn is_complete(&self) -> bool {
        self.state == State::Complete || self.is_proved
    }

    /// The table's row, if the table is complete with one row, and its caller therefore needs no choice point.
    #[inline]
    pub fn only_row(&self) -> Option<RowId> {
        let List { first, last } = self.rows;
        (first == last && first != NO_ROW && self.is_complete() && !self.loops).then_some(first)
    }

    pub fn derivations(&self) -> &[(RowId, Delays)] {
        self.work.as_ref().map_or(&[], |work| &work.derivations)
    }

    pub fn consumer(&self, index: usize) -> &Consumer {
        &self.work.as_ref().expect("a table with a consumer is open").consumers[index]
    }
}

/// The hash of the key in a draft, and the table's current row with that key, if there is one.
#[derive(Clone, Copy)]
pub struct Lookup {
    hash: u32,
    pub known: Option<RowId>,
}

/// Invariant: an open table with a row that a consumer has not received is in `queue`.
#[derive(Default)]
pub struct Tables {
    /// Some predicate is tabled, so that a negation may need a table too.
    pub is_in_use: bool,
    pub stack: CompletionStack<TableId>,
    pub solver: ClosedTables,
    pub words: Words,
    pub rows: Rows,
    pub residue: Residue,
    /// The incremental dynamic predicates that some table has read since they last changed, and the number of all
    /// such predicates.
    pub sources: Sources,
    pub source_count: u32,
    tables: Vec<Table>,
    by_call: ByWords,
    /// The open tables that have rows to deliver. Each is paired with its stack position, so that the youngest
    /// comes first.
    queue: BinaryHeap<(u32, TableId)>,
    delayed: Vec<(Delayed, Delays)>,
    /// The number of open tables that are declared, and the number of open tables that are mended.
    open: [usize; 2],
    /// The memory of the work of all open tables.
    work_bytes: usize,
}

impl Tables {
    pub fn new(is_in_use: bool) -> Self {
        Self { is_in_use, ..Self::default() }
    }

    /// The table of the call in the draft, which is then discarded. If the call is new, this returns the hash to
    /// give to [`Tables::open`].
    #[inline]
    pub fn find(&mut self) -> Result<TableId, u32> {
        let hash = self.words.hash();
        let id = self.by_call.find(&self.words, hash).ok_or(hash)?;
        self.words.discard();
        Ok(TableId(id))
    }

    pub fn count(&self) -> usize {
        self.tables.len()
    }

    /// Whether a declared table is being filled, and whether a mended table is being filled.
    #[inline]
    pub fn open_kinds(&self) -> [bool; 2] {
        self.open.map(|count| count > 0)
    }

    /// Adds a table for the call in the draft, as a component of its own.
    #[inline]
    pub fn open(&mut self, hash: u32, kind: Kind) -> TableId {
        let id = TableId(self.tables.len() as u32);
        self.tables.put(Table {
            call: self.words.draft,
            hash,
            kind,
            state: State::Open(self.stack.push(id)),
            rows: List::EMPTY,
            unindexed: 0,
            is_proved: false,
            loops: false,
            sources: Sources::default(),
            work: None,
        });
        self.by_call.insert(Entry { hash, start: self.words.draft, id: id.0 });
        self.open[usize::from(kind.is_mended)] += 1;
        id
    }

    /// Records that the running branch depends on an open table. That table and all younger open tables will be
    /// completed together.
    pub fn depend_on(&mut self, id: TableId) {
        if let State::Open(position) = self[id].state {
            self.stack.add_dependency(self.stack.height() - 1, position);
            self[id].loops |= self[id].kind.is_on_trial;
        }
    }

    pub fn delay(&mut self, literal: Delayed, rest: Delays) -> Delays {
        self.delayed.put((literal, rest));
        Delays(self.delayed.len() as u32)
    }

    /// The literals of a list of delays, the latest first.
    pub fn literals(&self, delays: Delays) -> impl Iterator<Item = Delayed> {
        self.literals_since(Delays::NONE, delays)
    }

    /// As `literals`, without those of the list's tail `before`.
    pub fn literals_since(&self, before: Delays, delays: Delays) -> impl Iterator<Item = Delayed> {
        let entry = move |delays: Delays| (delays.0 > before.0).then(|| &self.delayed[delays.0 as usize - 1]);
        std::iter::successors(entry(delays), move |&&(_, rest)| entry(rest)).map(|&(literal, _)| literal)
    }

    /// Looks for the row of an open table whose key is the draft.
    #[inline]
    pub fn look_up(&self, id: TableId) -> Lookup {
        let (table, hash) = (&self[id], self.words.hash());
        let is_same =
            |row: &Row| row.hash == hash && row.truth != Some(Truth::False) && self.words.matches(row.start);
        let known = match table.work.as_ref().filter(|work| !work.index.is_empty()) {
            Some(work) => work.index.find(&self.words, hash),
            None => self.rows.from(table.rows.first).find(|&row| is_same(&self.rows[row])),
        };
        Lookup { hash, known }
    }

    /// Adds a derivation of the row in the draft. If an earlier row has the same key but other values, the new row
    /// replaces it.
    #[inline]
    pub fn add(&mut self, id: TableId, lookup: Lookup, delays: Delays) {
        let is_same =
            |&row: &RowId| self[id].kind.modes.is_none() || self.words.matches(self.rows[row].start);
        let row = match lookup.known.filter(is_same) {
            Some(row) => {
                self.words.discard();
                row
            }
            None => self.add_row(id, lookup),
        };
        if delays == Delays::NONE {
            self.rows[row].truth = Some(Truth::True);
        } else if self.rows[row].truth.is_none() {
            self.change_work(id, |work, _| work.derivations.put((row, delays)));
        }
    }

    #[inline]
    fn add_row(&mut self, id: TableId, Lookup { hash, known }: Lookup) -> RowId {
        let (table, is_ground) = (&mut self.tables[id.0 as usize], self.words.variables.is_empty());
        let row = Row { start: self.words.draft, hash, next: NO_ROW, truth: None, is_ground };
        let row = self.rows.append(&mut table.rows, row);
        known.inspect(|&replaced| self.rows[replaced].truth = Some(Truth::False));
        if table.unindexed < FEW {
            table.unindexed += 1;
        } else {
            self.index(id, row, known);
        }
        if let Some(work) = &mut self[id].work {
            work.served = 0;
            self.enqueue(id);
        }
        row
    }

    /// Puts a table's latest row into its index. A new index gets all the current rows.
    fn index(&mut self, id: TableId, latest: RowId, replaced: Option<RowId>) {
        let first = self[id].rows.first;
        self.change_work(id, |Work { index, .. }, rows| {
            let added = rows.from(if index.is_empty() { first } else { latest });
            replaced.inspect(|&row| index.remove(rows[row].hash, row));
            for row in added.filter(|&row| rows[row].truth != Some(Truth::False)) {
                index.insert(Entry { hash: rows[row].hash, start: rows[row].start, id: row });
            }
        });
    }

    /// Changes the work of an open table, and keeps the count of its memory up to date.
    #[inline]
    fn change_work(&mut self, id: TableId, change: impl FnOnce(&mut Work, &Rows)) {
        let work = &mut self.tables[id.0 as usize].work;
        self.work_bytes -= work.as_deref().map_or(0, Work::bytes);
        let work = work.get_or_insert_default();
        change(work, &self.rows);
        self.work_bytes += work.bytes();
    }

    /// Adds a true row of stored terms. It is never looked up, so all the rows of its table must be added in this
    /// way, and must be distinct.
    pub fn fill(&mut self, id: TableId, values: &[Term]) {
        let row = Row {
            start: self.words.end(),
            hash: 0,
            next: NO_ROW,
            truth: Some(Truth::True),
            is_ground: false,
        };
        values.iter().for_each(|&value| self.words.write_stored(value));
        self.rows.append(&mut self.tables[id.0 as usize].rows, row);
    }

    pub fn attach(&mut self, id: TableId, consumer: Consumer) {
        self.change_work(id, |work, _| {
            work.record_bytes += consumer.record.bytes();
            work.consumers.put(consumer);
        });
        self.enqueue(id);
    }

    fn enqueue(&mut self, id: TableId) {
        if let Table { state: State::Open(position), work: Some(work), .. } = &mut self.tables[id.0 as usize]
            && work.served < work.consumers.len()
            && !std::mem::replace(&mut work.is_queued, true)
        {
            self.queue.push((*position, id));
        }
    }

    /// The rows that a table has now, as a range of ids. It starts at the table's first row, and is empty if there
    /// is none. The rows of other tables lie within it too.
    #[inline]
    pub fn all_rows(&self, id: TableId) -> Range<RowId> {
        self[id].rows.first..self.rows.end()
    }

    /// Finds a consumer of a table at or above the position `from`, and the rows that this consumer has not
    /// received yet.
    #[inline]
    pub fn next_delivery(&mut self, from: u32, steps: &mut u64) -> Option<(TableId, usize, Range<RowId>)> {
        // The loop ends because each round moves past a consumer or removes an entry from the queue.
        while let Some(&(_, id)) = self.queue.peek().filter(|(position, _)| *position >= from) {
            let Table { work, rows: List { first, last }, .. } = &mut self.tables[id.0 as usize];
            let Some(work) = work.as_mut().filter(|work| work.served < work.consumers.len()) else {
                work.iter_mut().for_each(|work| work.is_queued = false);
                self.queue.pop();
                continue;
            };
            let (served, Consumer { owner, taken, .. }) = (work.served, &mut work.consumers[work.served]);
            let next = self.rows.get(std::mem::replace(taken, *last)).map_or(*first, |row| row.next);
            let owner = *owner;
            work.served += 1;
            *steps += 1;
            if next != NO_ROW && self[owner].state != State::Abandoned && !self[owner].is_proved {
                return Some((id, served, next..self.rows.end()));
            }
        }
        None
    }

    /// Removes the tables at `position` and above from the stack, and gives them a new state.
    #[inline]
    fn close_from(&mut self, position: u32, state: State) {
        let sources = if self.sources.is_empty() { self.sources } else { incremental::close(self, position) };
        for &id in self.stack.from(position) {
            let table = &mut self.tables[id.0 as usize];
            table.state = state;
            self.open[usize::from(table.kind.is_mended)] -= 1;
            if let Some(work) = table.work.take() {
                self.work_bytes -= work.bytes();
            }
            if state == State::Abandoned {
                self.by_call.remove(table.hash, id.0);
            } else if table.kind.modes.is_some() {
                self.rows.remove_false(&mut table.rows);
            }
        }
        self.stack.truncate(position);
        // The caller takes no rows of an abandoned table, but depends on what has raised the exception.
        if state == State::Abandoned {
            incremental::read(self, sources);
        }
    }

    pub fn abandon_from(&mut self, id: TableId) {
        if let State::Open(position) = self[id].state {
            self.close_from(position, State::Abandoned);
        }
    }

    /// Completes the youngest component.
    #[inline]
    pub fn complete(&mut self, leader: u32, memory: &mut Memory) -> Result<(), Limit> {
        if self.stack.from(leader).iter().any(|&id| !self[id].derivations().is_empty()) {
            decide(self, leader, memory)?;
        }
        if self.stack.from(leader).iter().any(|&id| self[id].loops) {
            self.stack.from(leader).iter().for_each(|&id| self.tables[id.0 as usize].loops = true);
        }
        self.close_from(leader, State::Complete);
        Ok(())
    }

    /// Forgets the complete tables, or only the mended ones, so that their next call computes them again. Returns
    /// the cost in steps.
    pub fn forget(&mut self, only_mended: bool) -> u64 {
        self.forget_those(&|table| !only_mended || table.kind.is_mended)
    }

    /// As `forget`, for the complete tables that pass a test.
    pub fn forget_those(&mut self, is_stale: &dyn Fn(&Table) -> bool) -> u64 {
        let (tables, work) = (&self.tables, self.by_call.capacity() as u64 / 4);
        self.by_call.retain(|id| {
            let table = &tables[id as usize];
            table.state != State::Complete || !is_stale(table)
        });
        work
    }

    pub fn is_full(&self) -> bool {
        self.delayed.len() > 1 << 29 || self.words.end().max(self.rows.end()) > 1 << 30
    }

    pub fn bytes(&self) -> usize {
        self.work_bytes
            + self.words.bytes()
            + self.rows.bytes()
            + self.residue.bytes()
            + self.by_call.bytes()
            + self.tables.footprint()
            + self.delayed.footprint()
            + self.stack.bytes()
            + self.solver.bytes()
    }
}

impl Index<TableId> for Tables {
    type Output = Table;

    #[inline]
    fn index(&self, id: TableId) -> &Table {
        &self.tables[id.0 as usize]
    }
}

impl IndexMut<TableId> for Tables {
    #[inline]
    fn index_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id.0 as usize]
    }
}
