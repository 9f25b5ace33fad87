//! Finds the clauses that may match a goal, and makes the indexes that the goals turn out to need.
//!
//! A cursor follows two chains of one index: that of its goal's hash, and that of the clauses without a hash. It
//! passes over each clause whose head *clashes* with the goal, which is wasted work. When a procedure has wasted as
//! much work as an index would cost, it gets an index on all the places that both the goal and the latest such head
//! have bound. That index separates the two, so any argument, any combination of arguments and any part of a
//! structure is indexed as soon as it pays.

use super::index::Index;
use super::shape::Shape;
use super::{Arguments, Clause, ClauseRef, Database, Members, ProcedureId, SYMBOLS_PER_STEP};
use crate::growth::map_footprint;
use crate::prolog::memory::{Cell, Memory};
use crate::term::Terms;

/// So many clauses are searched without looking for a better index.
const FEW: u32 = 8;
/// The most indexes of a procedure. Each makes every later change of the procedure slower.
const MOST_INDEXES: usize = 12;
/// Passing over a clause, or putting it into an index, is as much work as visiting this many symbols.
const CLAUSE_WORK: u64 = 2;

/// The arguments of a goal, and the number of symbols that the search has visited for it.
pub struct Goal<'a> {
    arguments: Arguments<'a>,
    terms: &'a Terms,
    symbols: u64,
}

impl<'a> Goal<'a> {
    #[inline]
    pub fn new(memory: &'a Memory, args: &'a [Cell]) -> Self {
        Self { arguments: Arguments::on_heap(memory, args), terms: &memory.terms, symbols: 0 }
    }

    /// The steps that the caller must spend.
    #[inline]
    pub fn steps(self) -> u64 {
        self.symbols / SYMBOLS_PER_STEP
    }
}

/// The clauses that a goal has yet to look at.
#[derive(Clone, Copy)]
pub struct Cursor {
    generation: u64,
    chains: [Option<ClauseRef>; 2],
    index: u8,
    /// The chains had more than a few clauses, so another index might serve the goal better.
    is_long: bool,
}

impl Database {
    /// A cursor on the clauses that are there now. It uses the index that leaves the fewest for the goal.
    #[inline]
    pub fn cursor(&self, id: ProcedureId, goal: &mut Goal) -> Cursor {
        let indexes = &self[id].members.indexes;
        let (mut best, mut chains, mut length) = (0, [indexes[0].open.first, None], indexes[0].open.length);
        // A later index was made because the earlier ones were not enough, so it is asked first.
        for (number, index) in indexes.iter().enumerate().skip(1).rev() {
            if length <= FEW {
                break;
            }
            let Some(hash) = index.shape.hash(goal.arguments, &mut goal.symbols) else { continue };
            let own = index.chain(hash);
            if own.length + index.open.length < length {
                (best, chains, length) =
                    (number, [own.first, index.open.first], own.length + index.open.length);
            }
        }
        Cursor { generation: self.generation, chains, index: best as u8, is_long: length > FEW }
    }

    /// Takes the next clause that does not clash with the goal. The goal must be bound as it was when the cursor
    /// was made.
    pub fn next(&mut self, id: ProcedureId, cursor: &mut Cursor, goal: &mut Goal) -> Option<ClauseRef> {
        let (members, clauses) = (&mut self.procedures[id.0 as usize].members, &self.clauses[..]);
        // Each round moves along a chain.
        loop {
            let side = match cursor.chains {
                [Some(one), Some(other)] => usize::from(clauses[other.at()].order < clauses[one.at()].order),
                [first, _] => usize::from(first.is_none()),
            };
            let found = cursor.chains[side]?;
            let clause = &clauses[found.at()];
            if cursor.generation < clause.life.start {
                // The clause was added at the end after the call began, and so were all that follow it.
                cursor.chains[side] = None;
                continue;
            }
            if clause.life.end <= cursor.generation {
                self.clause_bytes -= map_footprint(&members.leaps);
                cursor.chains[side] = members.past_dead(clauses, cursor, found, &mut goal.symbols);
                self.clause_bytes += map_footprint(&members.leaps);
                continue;
            }
            cursor.chains[side] = members.indexes[usize::from(cursor.index)].after(clause);
            let head = clause.text.arguments(goal.terms);
            if !goal.arguments.clash(head, &mut goal.symbols) {
                return Some(found);
            }
            goal.symbols += CLAUSE_WORK;
            members.clashes += u32::from(cursor.is_long);
            if members.clashes > members.count() + FEW {
                self.clause_bytes += members.add_index(clauses, head, goal);
            }
        }
    }

    /// The clauses that a procedure has now.
    pub fn alive(&self, id: ProcedureId) -> Vec<ClauseRef> {
        self[id].members.all(&self.clauses).filter(|&clause| self[clause].is_alive()).collect()
    }
}

impl Members {
    /// All clauses in their order, including the dead ones.
    fn all(&self, clauses: &[Clause]) -> impl Iterator<Item = ClauseRef> {
        let all = &self.indexes[0];
        std::iter::successors(all.open.first, |clause| all.after(&clauses[clause.at()]))
    }

    /// The first clause after a run of clauses that were erased before the cursor was made.
    #[cold]
    fn past_dead(
        &mut self,
        clauses: &[Clause],
        cursor: &Cursor,
        first: ClauseRef,
        symbols: &mut u64,
    ) -> Option<ClauseRef> {
        let index = &self.indexes[usize::from(cursor.index)];
        let (mut next, mut whole, mut rounds) = (Some(first), (first, 0), 0);
        while let Some(dead) = next.filter(|next| clauses[next.at()].life.end <= cursor.generation) {
            let leap = self.leaps.get(&(cursor.index, dead)).filter(|leap| leap.1 <= cursor.generation);
            let (last, since) = leap.copied().unwrap_or((dead, clauses[dead.at()].life.end));
            (next, whole) = (index.after(&clauses[last.at()]), (last, since.max(whole.1)));
            rounds += 1;
        }
        *symbols += rounds * CLAUSE_WORK;
        if rounds > 2 {
            self.leaps.insert((cursor.index, first), whole);
        }
        next
    }

    /// Adds an index that separates a goal from a head that clashes with it, and returns the memory of that index.
    #[cold]
    fn add_index(&mut self, clauses: &[Clause], head: Arguments, goal: &mut Goal) -> usize {
        self.clashes = 0;
        let shape = Shape::shared_by(goal.arguments, head, &mut goal.symbols);
        if self.indexes.len() == MOST_INDEXES || self.indexes.iter().any(|index| index.shape == shape) {
            return 0;
        }
        let mut index = Index::new(shape);
        for clause in self.all(clauses) {
            let hash = index.shape.hash(clauses[clause.at()].text.arguments(goal.terms), &mut goal.symbols);
            index.add(clauses, clause, hash, true);
            goal.symbols += CLAUSE_WORK;
        }
        let bytes = size_of::<Index>() + index.shape.bytes() + index.bytes();
        self.indexes.push(index);
        bytes
    }
}
