//! Procedures and their clauses, with first-argument indexing and the logical update view.
//!
//! A clause is visible to the calls that start after it is added and before it is erased. The clauses of a
//! procedure form a chain. If there are more than a few, the clauses with the same key form a chain too, and
//! a cursor merges the chain of its key with that of the clauses whose first argument is a variable.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::builtins::Native;
use super::code::{Address, FAIL};
use super::memory::{Cell, Record};
use crate::builtin::RunError;
use crate::growth::{Store, map_footprint, table_footprint};
use crate::program::{self, PredicateId};
use crate::term::{Term, atom};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProcedureId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseRef(u32);

/// A procedure with no more clauses than this is searched from top to bottom.
const FEW: u32 = 8;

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

#[derive(Clone, Copy, Default)]
struct Chain {
    first: Option<ClauseRef>,
    last: Option<ClauseRef>,
}

#[derive(Clone, Copy, Default)]
struct Link {
    previous: Option<ClauseRef>,
    next: Option<ClauseRef>,
}

/// The indexes of a clause's links.
const IN_ALL: usize = 0;
const IN_KEY: usize = 1;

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
    /// It is tabled only to mend a loop.
    pub is_mended: bool,
    /// How many more symbols of its calls may be looked at in search of a loop.
    pub credit: u32,
    /// Whether a declared table, and whether a mended table, has called it since it last changed.
    pub is_read_by: [bool; 2],
    /// The oldest choice point that may hold a cursor on it.
    pub oldest_cursor: usize,
    all: Chain,
    /// The chain of each key. It is empty while the procedure has few clauses.
    keyed: FxHashMap<Cell, Chain>,
    /// The greatest number of keys that `keyed` has had. A hash table keeps its room.
    most_keys: u32,
    count: u32,
    /// The clauses that have been erased but are still in the chains.
    dead: Vec<ClauseRef>,
}

impl Procedure {
    #[inline]
    fn index_bytes(&self) -> usize {
        // A hash table has a power of two of slots, and fills seven eighths of them.
        let keys = self.most_keys as usize;
        table_footprint(keys, (keys * 8).div_ceil(7).next_power_of_two() / 8 * 7, size_of::<(Cell, Chain)>())
    }
}

/// The text of a clause.
pub enum Text {
    /// The head and the body, and the clause of the program if it is not one of the library.
    Stored(Term, Term, Option<program::ClauseId>),
    /// `Head :- Body`
    Asserted(Record),
}

pub struct Clause {
    pub text: Text,
    /// The start of its code, once that is compiled: first for the whole clause, and then for the clause
    /// without its first goal.
    pub code: [Option<Address>; 2],
    key: Cell,
    /// The generations in which it is visible.
    life: std::ops::Range<u64>,
    /// A number that increases along every chain.
    order: i64,
    links: [Link; 2],
}

impl Clause {
    pub fn new(text: Text, key: Cell) -> Self {
        Self { text, code: [None; 2], key, life: 0..u64::MAX, order: 0, links: Default::default() }
    }

    pub fn is_alive(&self) -> bool {
        self.life.end == u64::MAX
    }

    #[inline(always)]
    fn admits(&self, cursor: &Cursor) -> bool {
        let fits = self.key == cursor.key || self.key == Cell::ANY || cursor.key == Cell::ANY;
        fits && self.life.contains(&cursor.generation)
    }

    fn bytes(&self) -> usize {
        if let Text::Asserted(record) = &self.text { record.bytes() } else { 0 }
    }
}

/// The clauses that a goal has yet to look at.
#[derive(Clone, Copy)]
pub struct Cursor {
    key: Cell,
    generation: u64,
    chains: [Option<ClauseRef>; 2],
    is_keyed: bool,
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
            is_mended: false,
            credit: 0,
            is_read_by: [false; 2],
            oldest_cursor: usize::MAX,
            all: Chain::default(),
            keyed: FxHashMap::default(),
            most_keys: 0,
            count: 0,
            dead: Vec::new(),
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
    pub fn add_clause(&mut self, id: ProcedureId, mut clause: Clause, is_last: bool) {
        self.generation += 1;
        // A clause of the text is visible from the start, however late it is loaded.
        clause.life.start = if matches!(clause.text, Text::Stored(..)) { 0 } else { self.generation };
        clause.order = self.generation as i64 * if is_last { 1 } else { -1 };
        self.clause_bytes += clause.bytes();
        let added = self.free.pop().unwrap_or(ClauseRef(self.clauses.len() as u32));
        match self.clauses.get_mut(added.0 as usize) {
            Some(slot) => *slot = clause,
            None => self.clauses.put(clause),
        }
        let (procedure, clauses) = (&mut self.procedures[id.0 as usize], &mut self.clauses[..]);
        link(clauses, &mut procedure.all, IN_ALL, added, is_last);
        procedure.count += 1;
        self.clause_bytes -= procedure.index_bytes();
        let is_keyed = !procedure.keyed.is_empty();
        let mut index = |clauses: &mut [Clause], clause: ClauseRef, is_last| {
            let chain = procedure.keyed.entry(clauses[clause.0 as usize].key).or_default();
            link(clauses, chain, IN_KEY, clause, is_last);
        };
        if is_keyed {
            index(clauses, added, is_last);
        } else if procedure.count > FEW {
            let mut next = procedure.all.first;
            while let Some(clause) = next {
                index(clauses, clause, true);
                next = clauses[clause.0 as usize].links[IN_ALL].next;
            }
        }
        procedure.most_keys = procedure.most_keys.max(procedure.keyed.len() as u32);
        self.clause_bytes += procedure.index_bytes();
    }

    /// Hides a clause from the calls that start from now on.
    pub fn erase(&mut self, id: ProcedureId, clause: ClauseRef) {
        debug_assert!(self[clause].is_alive());
        self.generation += 1;
        self[clause].life.end = self.generation;
        self[id].dead.push(clause);
    }

    #[inline]
    pub fn has_dead(&self, id: ProcedureId) -> bool {
        !self[id].dead.is_empty()
    }

    /// Frees the dead clauses of a procedure on which there is no cursor.
    pub fn sweep(&mut self, id: ProcedureId) {
        let procedure = &mut self.procedures[id.0 as usize];
        for dead in procedure.dead.drain(..) {
            unlink(&mut self.clauses, &mut procedure.all, IN_ALL, dead);
            let key = self.clauses[dead.0 as usize].key;
            if let Some(chain) = procedure.keyed.get_mut(&key) {
                unlink(&mut self.clauses, chain, IN_KEY, dead);
                if chain.first.is_none() {
                    procedure.keyed.remove(&key);
                }
            }
            procedure.count -= 1;
            let clause = &mut self.clauses[dead.0 as usize];
            self.clause_bytes -= clause.bytes();
            clause.text = Text::Stored(atom::NIL, atom::NIL, None);
            self.free.put(dead);
        }
    }

    /// The clauses that are there now, and may match a goal whose first argument has this key.
    #[inline(always)]
    pub fn cursor(&self, id: ProcedureId, key: Cell) -> Cursor {
        let procedure = &self[id];
        let is_keyed = !procedure.keyed.is_empty() && key != Cell::ANY;
        let first = |key| procedure.keyed.get(&key).and_then(|chain| chain.first);
        let chains = match is_keyed {
            true => [first(key), first(Cell::ANY)],
            false => [procedure.all.first, None],
        };
        Cursor { key, generation: self.generation, chains, is_keyed }
    }

    /// Takes the next clause from a cursor. Skipping many clauses spends steps.
    #[inline(always)]
    pub fn next(&self, cursor: &mut Cursor, steps: &mut u64) -> Option<ClauseRef> {
        let mut passed = 0;
        // Each round moves along a chain.
        let found = loop {
            let side = match cursor.chains {
                [Some(one), Some(other)] => usize::from(self[other].order < self[one].order),
                [first, _] => usize::from(first.is_none()),
            };
            let Some(id) = cursor.chains[side] else { break None };
            let clause = &self[id];
            cursor.chains[side] = clause.links[if cursor.is_keyed { IN_KEY } else { IN_ALL }].next;
            if clause.admits(cursor) {
                break Some(id);
            }
            passed += 1;
        };
        *steps += passed / u64::from(FEW);
        found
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

fn link(clauses: &mut [Clause], chain: &mut Chain, by: usize, added: ClauseRef, is_last: bool) {
    let link = if is_last {
        Link { previous: chain.last, next: None }
    } else {
        Link { previous: None, next: chain.first }
    };
    clauses[added.0 as usize].links[by] = link;
    join(clauses, chain, by, link.previous, Some(added));
    join(clauses, chain, by, Some(added), link.next);
}

fn unlink(clauses: &mut [Clause], chain: &mut Chain, by: usize, removed: ClauseRef) {
    let Link { previous, next } = clauses[removed.0 as usize].links[by];
    join(clauses, chain, by, previous, next);
}

/// Makes two clauses neighbours. `None` stands for an end of the chain.
fn join(
    clauses: &mut [Clause],
    chain: &mut Chain,
    by: usize,
    before: Option<ClauseRef>,
    after: Option<ClauseRef>,
) {
    *before.map_or(&mut chain.first, |before| &mut clauses[before.0 as usize].links[by].next) = after;
    *after.map_or(&mut chain.last, |after| &mut clauses[after.0 as usize].links[by].previous) = before;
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
        &self.clauses[id.0 as usize]
    }
}

impl IndexMut<ClauseRef> for Database {
    #[inline]
    fn index_mut(&mut self, id: ClauseRef) -> &mut Clause {
        &mut self.clauses[id.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn add(database: &mut Database, id: ProcedureId, key: Cell, is_last: bool) {
        database.add_clause(id, Clause::new(Text::Asserted(Record::default()), key), is_last);
    }

    fn rest(database: &Database, mut cursor: Cursor) -> Vec<u32> {
        std::iter::from_fn(|| database.next(&mut cursor, &mut 0)).map(|clause| clause.0).collect()
    }

    #[test]
    fn a_cursor_sees_the_clauses_of_its_start_in_their_order() {
        let mut database = Database::default();
        let id = database.add_procedure(Namespace::Program, atom::TRUE, 1, Entry::Clauses);
        for number in 0..12 {
            add(
                &mut database,
                id,
                if number % 5 == 4 { Cell::ANY } else { Cell::index(number % 3) },
                number != 6,
            );
        }
        let before = database.cursor(id, Cell::index(0));
        database.erase(id, ClauseRef(3));
        add(&mut database, id, Cell::index(0), true);
        assert_eq!(rest(&database, before), [6, 0, 3, 4, 9]);
        database.sweep(id);
        add(&mut database, id, Cell::ANY, false);
        assert_eq!(rest(&database, database.cursor(id, Cell::index(0))), [3, 6, 0, 4, 9, 12]);
    }
}
