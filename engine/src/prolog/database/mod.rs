//! Procedures and their clauses, with indexes and the logical update view.
//!
//! A clause is visible to the calls that start after it is added and before it is erased. An erased clause is
//! *dead*. It stays in the indexes until no running call has a cursor on its procedure.
//!
//! | file | job |
//! |---|---|
//! | `search` | cursors, and the choice of new indexes |
//! | `index`, `shape` | the chains of one index, and the parts of the arguments that it hashes |

mod index;
mod search;
mod shape;

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

pub use self::search::{Cursor, Goal};
use super::builtins::Native;
use super::code::{Address, FAIL};
use super::memory::arguments::Arguments;
use super::memory::{Memory, Record};
use super::tabling::incremental::Sources;
use crate::builtin::RunError;
use crate::growth::{Store, map_footprint};
use crate::program::{self, PredicateId};
use crate::term::{Term, Terms, atom};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProcedureId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClauseRef(NonZeroU32);

impl ClauseRef {
    /// Its place among the clauses of the database.
    #[inline]
    fn at(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Hashing or comparing this many symbols costs a step.
const SYMBOLS_PER_STEP: u64 = 4;

/// Whose names a goal uses. The library never sees the program's definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Program,
    Library,
}

/// What a call does.
#[derive(Clone)]
pub enum Entry {
    Clauses,
    /// As `Clauses`, for a procedure whose clauses may change.
    Dynamic,
    Tabled,
    Native(Native),
    /// Its clauses have yet to be fetched from the program or from the library.
    Unloaded,
    /// Nothing defines it.
    Unknown,
    /// SWI-Prolog or an imported file defines it, but this engine does not. A call raises this error.
    Missing(Box<RunError>),
}

pub struct Procedure {
    pub name: Term,
    pub arity: u32,
    pub namespace: Namespace,
    pub entry: Entry,
    /// The start of the code that chooses its clauses. A dynamic procedure has none, and any other gets it at
    /// its first call.
    pub selection: Option<Address>,
    /// The predicate of the program's text that it stands for, if there is one.
    pub predicate: Option<PredicateId>,
    pub is_dynamic: bool,
    /// Calling it from the program is a procedural construct.
    pub is_procedural: bool,
    /// A call of it counts as an inference.
    pub is_counted: bool,
    /// It is tabled only to mend a loop.
    pub is_mended: bool,
    /// How many more symbols of its calls may be looked at in search of a loop.
    pub credit: u32,
    /// Whether a declared table, and whether a mended table, has called it since it last changed.
    pub is_read_by: [bool; 2],
    /// It is empty unless the procedure is dynamic and incremental.
    pub source: Sources,
    /// The oldest choice point that may hold a cursor on it.
    pub oldest_cursor: usize,
    members: Members,
}

impl Procedure {
    pub fn clause_count(&self) -> usize {
        self.members.count() as usize - self.members.dead.len()
    }
}

/// The clauses of one procedure.
#[derive(Default)]
struct Members {
    /// The first index has the empty shape, so its open chain holds every clause.
    indexes: SmallVec<[index::Index; 1]>,
    /// The slots of the clauses that have been freed.
    free_slots: Vec<u32>,
    dead: Vec<ClauseRef>,
    /// Runs of dead clauses that a cursor can pass at once. The key is the number of an index and the first clause
    /// of a run in that index. The value is the last clause of the run, and the generation since which all are
    /// dead. A run stays whole, because a chain grows only at its ends and loses all its dead clauses at once.
    leaps: FxHashMap<(u8, ClauseRef), (ClauseRef, u64)>,
    /// How many heads have clashed with goals since a new index was last considered.
    clashes: u32,
}

impl Members {
    /// The number of clauses, including the dead ones.
    #[inline]
    fn count(&self) -> u32 {
        self.indexes[0].open.length
    }
}

/// The text of a clause.
pub enum Text {
    /// The head and the body, and the clause of the program if it is not one of the library.
    Stored(Term, Term, Option<program::ClauseId>),
    /// `Head :- Body`
    Asserted(Record),
}

impl Text {
    /// The arguments of the head.
    #[inline]
    fn arguments<'a>(&'a self, terms: &'a Terms) -> Arguments<'a> {
        match self {
            &Self::Stored(head, ..) => Arguments::Stored(terms.args(head), terms),
            Self::Asserted(record) => {
                Arguments::Cells(record.args(record.args(record.first())[0]), record.cells())
            }
        }
    }

    fn bytes(&self) -> usize {
        if let Self::Asserted(record) = self { record.bytes() } else { 0 }
    }
}

pub struct Clause {
    pub text: Text,
    /// The start of its code, once that is compiled: first for the whole clause, and then for the clause
    /// without its first goal.
    pub code: [Option<Address>; 2],
    /// The generations in which it is visible.
    life: std::ops::Range<u64>,
    /// A number that increases along every chain.
    order: i64,
    /// A small number that no other clause of its procedure has.
    slot: u32,
}

impl Clause {
    /// A number that no other clause of the run has.
    pub fn number(&self) -> u64 {
        self.order.unsigned_abs()
    }

    pub fn is_alive(&self) -> bool {
        self.life.end == u64::MAX
    }
}

#[derive(Default)]
pub struct Database {
    procedures: Vec<Procedure>,
    /// For each procedure, its `selection` if a call can go straight there, and otherwise `FAIL`.
    shortcuts: Vec<Address>,
    /// The program's names also lead to the library's procedures that they stand for.
    names: FxHashMap<(Namespace, Term, u32), ProcedureId>,
    clauses: Vec<Clause>,
    free: Vec<ClauseRef>,
    generation: u64,
    /// The memory of the asserted clauses and of the indexes of all procedures.
    clause_bytes: usize,
}

impl Database {
    #[inline]
    pub fn find(&self, namespace: Namespace, name: Term, arity: u32) -> Option<ProcedureId> {
        self.names.get(&(namespace, name, arity)).copied()
    }

    pub fn name(&mut self, namespace: Namespace, name: Term, arity: u32, id: ProcedureId) {
        self.names.insert((namespace, name, arity), id);
    }

    pub fn add_procedure(
        &mut self,
        namespace: Namespace,
        name: Term,
        arity: u32,
        entry: Entry,
    ) -> ProcedureId {
        let id = ProcedureId(self.procedures.len() as u32);
        self.procedures.put(Procedure {
            name,
            arity,
            namespace,
            entry,
            selection: None,
            predicate: None,
            is_dynamic: false,
            is_procedural: false,
            is_counted: true,
            is_mended: false,
            credit: 0,
            is_read_by: [false; 2],
            source: Sources::default(),
            oldest_cursor: usize::MAX,
            members: Members { indexes: smallvec![index::Index::default()], ..Members::default() },
        });
        self.shortcuts.put(FAIL);
        self.name(namespace, name, arity, id);
        id
    }

    #[inline(always)]
    pub fn shortcut(&self, id: ProcedureId) -> Address {
        self.shortcuts[id.0 as usize]
    }

    /// Code that changes a procedure's entry, or gives it credit, must set its shortcut to `FAIL`.
    pub fn set_shortcut(&mut self, id: ProcedureId, address: Address) {
        self.shortcuts[id.0 as usize] = address;
    }

    pub fn procedures(&self) -> impl Iterator<Item = (ProcedureId, &Procedure)> {
        (0..).map(ProcedureId).zip(&self.procedures)
    }

    /// Adds a clause after the others, or before them.
    pub fn add_clause(
        &mut self,
        memory: &mut Memory,
        id: ProcedureId,
        text: Text,
        is_last: bool,
    ) -> ClauseRef {
        self.generation += 1;
        self.clause_bytes += text.bytes();
        let members = &mut self.procedures[id.0 as usize].members;
        // A clause of the text is visible from the start, however late it is loaded.
        let life = if matches!(text, Text::Stored(..)) { 0 } else { self.generation }..u64::MAX;
        let order = self.generation as i64 * if is_last { 1 } else { -1 };
        let slot = members.free_slots.pop().unwrap_or(members.count());
        let clause = Clause { text, code: [None; 2], life, order, slot };
        let added =
            self.free.pop().unwrap_or(ClauseRef(NonZeroU32::MIN.saturating_add(self.clauses.len() as u32)));
        match self.clauses.get_mut(added.at()) {
            Some(place) => *place = clause,
            None => self.clauses.put(clause),
        }
        let (head, mut symbols) = (self.clauses[added.at()].text.arguments(&memory.terms), 0);
        for index in &mut members.indexes {
            self.clause_bytes -= index.bytes();
            index.add(&self.clauses, added, index.shape.hash(head, &mut symbols), is_last);
            self.clause_bytes += index.bytes();
        }
        memory.steps += symbols / SYMBOLS_PER_STEP + members.indexes.len() as u64 - 1;
        added
    }

    /// Hides a clause from the calls that start from now on.
    pub fn erase(&mut self, id: ProcedureId, clause: ClauseRef) {
        debug_assert!(self[clause].is_alive());
        self.generation += 1;
        self[clause].life.end = self.generation;
        self[id].members.dead.push(clause);
    }

    #[inline]
    pub fn has_dead(&self, id: ProcedureId) -> bool {
        !self[id].members.dead.is_empty()
    }

    /// Frees the dead clauses of a procedure on which there is no cursor.
    pub fn sweep(&mut self, id: ProcedureId) {
        let members = &mut self.procedures[id.0 as usize].members;
        self.clause_bytes -= map_footprint(&std::mem::take(&mut members.leaps));
        for dead in members.dead.drain(..) {
            members.indexes.iter_mut().for_each(|index| index.remove(&self.clauses, dead));
            let clause = &mut self.clauses[dead.at()];
            members.free_slots.push(clause.slot);
            self.clause_bytes -= clause.text.bytes();
            clause.text = Text::Stored(atom::NIL, atom::NIL, None);
            self.free.put(dead);
        }
    }

    /// Merges two lists of a procedure's clauses, and keeps the clauses in their order.
    pub fn merged(&self, own: &[ClauseRef], mut others: &[ClauseRef]) -> Vec<ClauseRef> {
        let mut merged = Vec::with_capacity(own.len() + others.len());
        for &clause in own {
            let earlier;
            (earlier, others) =
                others.split_at(others.partition_point(|&other| self[other].order < self[clause].order));
            merged.extend(earlier.iter().chain([&clause]));
        }
        merged.extend(others);
        merged
    }

    pub fn bytes(&self) -> usize {
        let names = map_footprint(&self.names);
        let procedures = self.procedures.footprint() + self.shortcuts.footprint() + names;
        procedures + self.clauses.footprint() + self.free.footprint() + self.clause_bytes
    }
}

impl Index<ProcedureId> for Database {
    type Output = Procedure;

    #[inline]
    fn index(&self, id: ProcedureId) -> &Procedure {
        &self.procedures[id.0 as usize]
    }
}

impl IndexMut<ProcedureId> for Database {
    #[inline]
    fn index_mut(&mut self, id: ProcedureId) -> &mut Procedure {
        &mut self.procedures[id.0 as usize]
    }
}

impl Index<ClauseRef> for Database {
    type Output = Clause;

    #[inline]
    fn index(&self, id: ClauseRef) -> &Clause {
        &self.clauses[id.at()]
    }
}

impl IndexMut<ClauseRef> for Database {
    #[inline]
    fn index_mut(&mut self, id: ClauseRef) -> &mut Clause {
        &mut self.clauses[id.at()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Limits;
    use crate::prolog::memory::{Cell, copy};

    /// Adds `true(Key)`, or `true(_)` if there is no key.
    fn add(database: &mut Database, memory: &mut Memory, id: ProcedureId, key: Option<i64>, is_last: bool) {
        let head = memory.terms.compound(atom::TRUE, &[key.and_then(Term::small).unwrap_or(Term::var(0))]);
        let head = copy::import(memory, head, &mut Vec::new());
        let clause = memory.structure(atom::NECK, &[head, Cell::NIL]);
        let text = Text::Asserted(Record::of(memory, clause).unwrap());
        database.add_clause(memory, id, text, is_last);
    }

    #[test]
    fn a_cursor_sees_the_clauses_of_its_start_in_their_order() {
        let (database, memory) = (&mut Database::default(), &mut Memory::new(Limits::default()));
        let id = database.add_procedure(Namespace::Program, atom::TRUE, 1, Entry::Clauses);
        for number in 0..12 {
            add(database, memory, id, (number % 5 != 4).then_some(number % 3), number != 6);
        }
        let zero = [Cell::index(0)];
        let start = |database: &Database, memory: &Memory| database.cursor(id, &mut Goal::new(memory, &zero));
        let rest = |database: &mut Database, memory: &Memory, mut cursor| -> Vec<usize> {
            let next = || database.next(id, &mut cursor, &mut Goal::new(memory, &zero));
            std::iter::from_fn(next).map(ClauseRef::at).collect()
        };
        while database[id].members.indexes.len() == 1 {
            let cursor = start(database, memory);
            assert_eq!(rest(database, memory, cursor), [6, 0, 3, 4, 9]);
        }
        let before = start(database, memory);
        database.erase(id, database.alive(id)[4]);
        add(database, memory, id, Some(0), true);
        assert_eq!(rest(database, memory, before), [6, 0, 3, 4, 9]);
        database.sweep(id);
        add(database, memory, id, None, false);
        let after = start(database, memory);
        assert_eq!(rest(database, memory, after), [3, 6, 0, 4, 9, 12]);
    }
}
