//! The solver's tables, keyed by variant, and the consumers that wait on them.

use std::ops::{Index, IndexMut};

use super::machine::Activation;
use super::rows::Rows;
use crate::program::PredicateId;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TableId(u32);

impl TableId {
    /// The first table, which is the query's.
    pub const QUERY: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConsumerId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Not being evaluated: new, or abandoned with the true answers that it had.
    Idle,
    /// On the stack of open tables.
    Open,
    /// Ground and true, so complete, but still on that stack.
    Proved,
    Complete,
}

pub struct Table {
    pub call: Term,
    pub predicate: PredicateId,
    pub state: State,
    /// It has answers that some consumer has not seen, and is queued for that.
    pub dirty: bool,
    /// Some consumer must be told of new answers. The caller that opened it need not be, while it waits.
    pub is_watched: bool,
    /// Some row has had a condition.
    pub conditional: bool,
    /// How often it has been abandoned.
    pub abandoned: u8,
    /// While it is on the stack of open tables, its position there; afterwards, the time of completion.
    pub position: u32,
    /// The latest; each names the one before.
    pub consumers: Option<ConsumerId>,
    pub rows: Rows,
}

impl Table {
    #[inline]
    pub fn is_complete(&self) -> bool {
        matches!(self.state, State::Proved | State::Complete)
    }
}

/// The rest of a clause body, saved where it calls a table that is not complete.
#[derive(Clone, Copy)]
pub struct Consumer {
    pub table: TableId,
    pub activation: Activation,
    /// Where the frozen values of its owner's and its clause's variables start in `Solver::saved`.
    pub saved: u32,
    /// The variables in those values. The first ones are the call's.
    pub variables: u32,
    /// The rows that it has had; for a negation, 1 once it has gone on.
    pub consumed: u32,
    pub negative: bool,
    pub next: Option<ConsumerId>,
}

const NONE: u32 = u32::MAX;

pub struct Tables {
    tables: Vec<Table>,
    /// By the ordinal of a compound call, and by the predicate of a call without arguments.
    by_call: [Vec<u32>; 2],
}

fn key(predicate: PredicateId, call: Term) -> (usize, usize) {
    call.ordinal().map_or((1, predicate.0 as usize), |ordinal| (0, ordinal))
}

impl Tables {
    pub fn new() -> Self {
        Self { tables: Vec::new(), by_call: Default::default() }
    }

    #[inline]
    pub fn find(&self, predicate: PredicateId, call: Term) -> Option<TableId> {
        let (kind, at) = key(predicate, call);
        self.by_call[kind].get(at).filter(|&&id| id != NONE).map(|&id| TableId(id))
    }

    /// The table of a frozen call with `width` variables, made if it is new.
    #[inline]
    pub fn get(&mut self, predicate: PredicateId, call: Term, width: usize) -> TableId {
        self.find(predicate, call).unwrap_or_else(|| {
            let (kind, at) = key(predicate, call);
            if self.by_call[kind].len() <= at {
                self.by_call[kind].resize(at + 256, NONE);
            }
            self.by_call[kind][at] = self.tables.len() as u32;
            self.tables.push(Table {
                call,
                predicate,
                state: State::Idle,
                dirty: false,
                is_watched: false,
                conditional: false,
                abandoned: 0,
                position: 0,
                consumers: None,
                rows: Rows::new(width as u32),
            });
            TableId(self.by_call[kind][at])
        })
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Table> {
        self.tables.iter()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.tables) + size_of_val(&*self.by_call[0])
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
