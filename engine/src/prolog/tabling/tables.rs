//! The machine's tables: their rows, their consumers, and the delayed literals that rows depend on.

use std::collections::BinaryHeap;
use std::ops::{Index, IndexMut, Range};

use rustc_hash::FxHashMap;

use crate::document::Truth;
use crate::growth::{Store, map_footprint};
use crate::limit::Limit;
use crate::prolog::memory::{Memory, Record};
use crate::solve::{ClosedTables, CompletionStack, GroundLiteral, GroundProgram};
use crate::term::Term;

/// The bytes that [`Tables::decide`] will need for each derivation.
const DECIDING: usize = 64;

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
    Row(TableId, u32),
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

pub struct Row {
    /// The values of the call's variables.
    pub values: Term,
    /// `None` while the row is conditional. A row that a better one has replaced is false.
    pub truth: Option<Truth>,
}

/// The rest of a derivation, from a call to an open table up to an answer of `owner`.
pub struct Consumer {
    /// The template and the frames, with the goals that wait on their variables.
    pub record: Record,
    pub owner: TableId,
    pub delays: Delays,
    pub taken: u32,
}

/// Why a call is tabled.
#[derive(Clone, Copy, Default)]
pub struct Kind {
    pub is_mended: bool,
    pub is_on_trial: bool,
    /// A ground call does not end at its first proof.
    pub tries_every_clause: bool,
    /// The table declaration, if that declaration has modes.
    pub modes: Option<Term>,
}

pub struct Table {
    pub call: Term,
    pub kind: Kind,
    pub state: State,
    pub rows: Vec<Row>,
    /// The call is ground and its one possible answer is true, so the table needs no more work.
    pub is_proved: bool,
    /// The table is on trial, and Prolog's search for the call would never end without the table.
    pub loops: bool,
    pub consumers: Vec<Consumer>,
    /// The consumers before this index have received every row.
    served: usize,
    is_queued: bool,
    /// Each conditional row, with the delays of one way to derive it.
    derivations: Vec<(u32, Delays)>,
}

/// Invariant: an open table with a row that a consumer has not received is in `queue`.
#[derive(Default)]
pub struct Tables {
    /// Some predicate is tabled, so that a negation may need a table too.
    pub is_in_use: bool,
    pub stack: CompletionStack<TableId>,
    pub solver: ClosedTables,
    tables: Vec<Table>,
    by_call: FxHashMap<Term, TableId>,
    /// The index of each row of an open table. It is found by the row's values, or by the row's key if the table
    /// has modes.
    rows: FxHashMap<(TableId, Term), u32>,
    /// The open tables that have rows to deliver. Each is paired with its stack position, so that the youngest
    /// comes first.
    queue: BinaryHeap<(u32, TableId)>,
    delayed: Vec<(Delayed, Delays)>,
    /// The number of open tables that are declared, and the number of open tables that are mended.
    open: [u32; 2],
    bytes: usize,
}

impl Tables {
    pub fn new(is_in_use: bool) -> Self {
        Self { is_in_use, ..Self::default() }
    }

    pub fn find(&self, call: Term) -> Option<TableId> {
        self.by_call.get(&call).copied()
    }

    pub fn count(&self) -> usize {
        self.tables.len()
    }

    /// Whether a declared table is being filled, and whether a mended one is.
    pub fn open_kinds(&self) -> [bool; 2] {
        self.open.map(|count| count > 0)
    }

    /// Adds a table as a component of its own.
    pub fn open(&mut self, call: Term, kind: Kind) -> TableId {
        let id = TableId(self.tables.len() as u32);
        let (state, (rows, consumers, derivations)) = (State::Open(self.stack.push(id)), Default::default());
        self.tables.put(Table {
            call,
            kind,
            state,
            rows,
            is_proved: false,
            loops: false,
            consumers,
            served: 0,
            is_queued: false,
            derivations,
        });
        self.by_call.insert(call, id);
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
        let entry = |delays: Delays| self.delayed.get((delays.0 as usize).checked_sub(1)?);
        std::iter::successors(entry(delays), move |&&(_, rest)| entry(rest)).map(|&(literal, _)| literal)
    }

    pub fn row_by_key(&self, id: TableId, key: Term) -> Option<u32> {
        self.rows.get(&(id, key)).copied()
    }

    /// Adds a derivation of a row. If an earlier row has the same key but other values, the new row replaces it.
    pub fn add(&mut self, id: TableId, key: Term, values: Term, delays: Delays) {
        let table = &mut self.tables[id.0 as usize];
        let (count, known) = (table.rows.len() as u32, self.rows.get(&(id, key)).copied());
        let row = known.filter(|&row| table.rows[row as usize].values == values).unwrap_or(count);
        if row == count {
            known.inspect(|&replaced| table.rows[replaced as usize].truth = Some(Truth::False));
            put_counted(&mut table.rows, Row { values, truth: None }, &mut self.bytes);
            table.served = 0;
            self.rows.insert((id, key), row);
        }
        if delays == Delays::NONE {
            table.rows[row as usize].truth = Some(Truth::True);
        } else if table.rows[row as usize].truth.is_none() {
            put_counted(&mut table.derivations, (row, delays), &mut self.bytes);
            self.bytes += DECIDING;
        }
        self.enqueue(id);
    }

    /// Fills a table that has just been opened with true rows that are known to be distinct.
    pub fn fill(&mut self, id: TableId, rows: Vec<Term>) {
        self[id].rows = rows.into_iter().map(|values| Row { values, truth: Some(Truth::True) }).collect();
        self.bytes += self[id].rows.footprint();
    }

    pub fn attach(&mut self, id: TableId, consumer: Consumer) {
        self.bytes += consumer.record.bytes();
        put_counted(&mut self.tables[id.0 as usize].consumers, consumer, &mut self.bytes);
        self.enqueue(id);
    }

    fn enqueue(&mut self, id: TableId) {
        let table = &mut self.tables[id.0 as usize];
        if let State::Open(position) = table.state
            && table.served < table.consumers.len()
            && !std::mem::replace(&mut table.is_queued, true)
        {
            self.queue.push((position, id));
        }
    }

    /// Finds a consumer of a table at or above the position `from`, and the rows that this consumer has not
    /// received yet.
    pub fn next_delivery(&mut self, from: u32, steps: &mut u64) -> Option<(TableId, usize, Range<u32>)> {
        // The loop ends because each round moves past a consumer or removes an entry from the queue.
        while let Some(&(_, id)) = self.queue.peek().filter(|(position, _)| *position >= from) {
            let (served, count) = (self[id].served, self[id].rows.len() as u32);
            let Some(consumer) = self[id].consumers.get_mut(served) else {
                self[id].is_queued = false;
                self.queue.pop();
                continue;
            };
            let (owner, rows) = (consumer.owner, std::mem::replace(&mut consumer.taken, count)..count);
            self[id].served += 1;
            *steps += 1;
            if !rows.is_empty() && self[owner].state != State::Abandoned && !self[owner].is_proved {
                return Some((id, served, rows));
            }
        }
        None
    }

    /// Removes the tables at `position` and above from the stack, and gives them a new state.
    fn close_from(&mut self, position: u32, state: State) {
        for &id in self.stack.from(position) {
            let table = &mut self.tables[id.0 as usize];
            table.state = state;
            self.bytes -= table.derivations.footprint() + table.derivations.len() * DECIDING;
            table.derivations = Vec::new();
            self.open[usize::from(table.kind.is_mended)] -= 1;
            let consumers = std::mem::take(&mut table.consumers);
            self.bytes -= consumers.footprint()
                + consumers.iter().map(|consumer| consumer.record.bytes()).sum::<usize>();
            if state == State::Abandoned {
                self.by_call.remove(&table.call);
            }
        }
        self.stack.truncate(position);
        if position == 0 {
            self.rows = FxHashMap::default();
        }
    }

    pub fn abandon_from(&mut self, id: TableId) {
        if let State::Open(position) = self[id].state {
            self.close_from(position, State::Abandoned);
        }
    }

    /// Completes the youngest component.
    pub fn complete(&mut self, leader: u32, memory: &mut Memory) -> Result<(), Limit> {
        if self.stack.from(leader).iter().any(|&id| !self[id].derivations.is_empty()) {
            self.decide(leader, memory)?;
        }
        if self.stack.from(leader).iter().any(|&id| self[id].loops) {
            self.stack.from(leader).iter().for_each(|&id| self.tables[id.0 as usize].loops = true);
        }
        self.close_from(leader, State::Complete);
        Ok(())
    }

    /// Gives each conditional row of a component its truth value. These rows, with their delays as bodies, form a
    /// ground program, and the values are those of its well-founded model.
    fn decide(&mut self, leader: u32, memory: &mut Memory) -> Result<(), Limit> {
        let component = self.stack.from(leader).to_vec();
        let derivations = || {
            component
                .iter()
                .flat_map(|&id| self[id].derivations.iter().map(move |&(row, delays)| (id, row, delays)))
        };
        let mut atoms = FxHashMap::default();
        for (id, row, _) in derivations().filter(|&(id, row, _)| self[id].rows[row as usize].truth.is_none())
        {
            let number = atoms.len() as u32;
            atoms.entry((id, row)).or_insert(number);
        }
        let mut program = GroundProgram::new(atoms.len());
        for (id, row, delays) in derivations() {
            if let Some(&head) = atoms.get(&(id, row))
                && let Some((body, has_undefined)) = self.simplified(delays, &atoms)
            {
                memory.steps += 1 + body.len() as u64;
                program.add_rule(head, &body, has_undefined);
            }
        }
        let model = program.solve(&mut memory.steps, memory.limits.max_steps)?;
        for ((id, row), atom) in atoms {
            self[id].rows[row as usize].truth = Some(model.decision(atom as usize).truth);
        }
        Ok(())
    }

    /// Simplifies a list of delays. Returns the literals whose values are not known yet, and whether some literal
    /// is known to be undefined. Returns `None` if some literal is false.
    fn simplified(
        &self,
        delays: Delays,
        atoms: &FxHashMap<(TableId, u32), u32>,
    ) -> Option<(Vec<GroundLiteral>, bool)> {
        let (mut body, mut has_undefined) = (Vec::new(), false);
        for literal in self.literals(delays) {
            let (id, row, is_negated) = match literal {
                Delayed::Row(id, row) => (id, row, false),
                Delayed::Negation(id) => (id, 0, true),
                Delayed::Undefined => {
                    has_undefined = true;
                    continue;
                }
            };
            match (
                atoms.get(&(id, row)),
                self[id].rows.get(row as usize).map_or(Some(Truth::False), |row| row.truth),
            ) {
                (Some(&atom), _) => body.push(GroundLiteral { atom, is_negated }),
                (None, Some(Truth::Undefined) | None) => has_undefined = true,
                (None, Some(truth)) if (truth == Truth::True) == is_negated => return None,
                (None, Some(_)) => {}
            }
        }
        Some((body, has_undefined))
    }

    /// Forgets the complete tables, or only the mended ones, so that their next call computes them again. Returns
    /// the cost in steps.
    pub fn forget(&mut self, only_mended: bool) -> u64 {
        let (tables, work) = (&self.tables, self.by_call.capacity() as u64 / 4);
        self.by_call.retain(|_, id| {
            let table = &tables[id.0 as usize];
            table.state != State::Complete || only_mended && !table.kind.is_mended
        });
        work
    }

    pub fn is_full(&self) -> bool {
        self.delayed.len() > 1 << 29
    }

    pub fn bytes(&self) -> usize {
        let indexes = map_footprint(&self.by_call) + map_footprint(&self.rows);
        self.bytes
            + indexes
            + self.tables.footprint()
            + self.delayed.footprint()
            + self.stack.bytes()
            + self.solver.bytes()
    }
}

/// Adds an item to one of many vectors, and keeps the count of their memory up to date.
#[inline]
fn put_counted<T>(items: &mut Vec<T>, item: T, bytes: &mut usize) {
    *bytes -= items.footprint();
    items.put(item);
    *bytes += items.footprint();
}

impl Index<TableId> for Tables {
    type Output = Table;

    fn index(&self, id: TableId) -> &Table {
        &self.tables[id.0 as usize]
    }
}

impl IndexMut<TableId> for Tables {
    fn index_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id.0 as usize]
    }
}
