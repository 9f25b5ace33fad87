//! An estimate of whether the Prolog machine, which keeps only the declared tables, would be faster than the solver.
//!
//! The estimate keeps a second clock, which counts the steps that the run would have taken on the machine. Each use of
//! an undeclared table, once it is complete, adds the time that filling the table took on that clock. Counting only the
//! uses would not be enough, since a search of all permutations reuses its tables as often as Fibonacci's function does.
//!
//! A run whose tables are mostly declared stays with the solver, unless those tables only *memoise*: there are many,
//! and no call repeats an ancestor. Other tables may be endless, and the machine passes no answer on from those. The
//! machine also copies each call and each answer, which the solver shares, so their sizes count as savings.

use super::tables::{State, TableId, Tables};
use crate::program::{Program, Query};
use crate::term::Terms;

/// The savings are not judged before a run has taken this many steps, so the solver always finishes a short run
/// itself.
pub const PATIENCE: u64 = 1 << 15;
/// A step of the solver takes about as long as this many steps of the Prolog machine.
const DEARNESS: u64 = 8;
/// The machine's own tables copy each call and its answers, which costs this many steps for each symbol.
const COPYING: u64 = 6;
/// The machine prepares each clause that it uses, which takes as long as this many steps of the solver.
const PREPARING: u64 = 16;
/// With fewer declared tables than this, a long run is not memoising. One of its tables may be endless.
const MANY: u64 = 64;

#[derive(Clone, Copy)]
struct Account {
    /// The [time](Savings::time) at which the table was opened. Once the table is complete, this is its cost.
    time: u64,
    /// The table whose clause first called this table. The caller is older, except that the query's table has no
    /// older caller.
    caller: TableId,
}

#[derive(Default)]
pub struct Savings {
    /// The savings are not judged before the run has taken this many steps.
    patience: u64,
    /// How many steps the second clock is ahead of the real count of steps.
    saved: u64,
    /// The time on the second clock that has gone into filling declared tables. The machine spends it only once too,
    /// so it is no part of the cost of the tables that have called them.
    memoised: u64,
    /// The account of each table, indexed by the table's id.
    accounts: Vec<Account>,
    /// The numbers of the declared tables and of the other tables.
    declared: u64,
    undeclared: u64,
    /// A call to an undeclared table has repeated an ancestor, so Prolog might not end.
    has_loop: bool,
    /// A call to a declared table has repeated an ancestor.
    has_declared_loop: bool,
    /// The size of the answers can be judged: a declared table is complete with one, or no compound can be made.
    are_answers_known: bool,
}

impl Savings {
    pub fn new(program: &Program, query: &Query) -> Self {
        let patience = PATIENCE.max(PREPARING * program.clauses.len() as u64);
        Self {
            patience,
            are_answers_known: program.predicate(query.call.predicate).is_flat,
            ..Self::default()
        }
    }

    /// The time on the second clock, without what has gone into declared tables that are complete.
    fn time(&self, steps: u64) -> u64 {
        self.saved.saturating_add(steps).saturating_sub(self.memoised)
    }

    /// Records a call to a table. It must be called before the solver opens the table or reads it.
    pub fn call(
        &mut self,
        program: &Program,
        terms: &Terms,
        tables: &Tables,
        caller: TableId,
        id: TableId,
        steps: &mut u64,
    ) {
        let is_declared = program.predicate(tables[id].predicate).table.is_some();
        if is_declared {
            self.saved = self.saved.saturating_add(COPYING * u64::from(terms.size(tables[id].call)));
        }
        let account = Account { time: self.time(*steps), caller };
        self.accounts.resize(self.accounts.len().max(id.index() + 1), account);
        match tables[id].state {
            State::Idle => {
                *(if is_declared { &mut self.declared } else { &mut self.undeclared }) += 1;
                self.accounts[id.index()].time = account.time;
            }
            _ if self.has_loop || is_declared && (self.has_declared_loop || tables[id].is_complete()) => {}
            State::Complete(_) => self.saved = self.saved.saturating_add(self.accounts[id.index()].time),
            // A review can leave a table open after its caller has continued. A call to such a table is not a loop.
            State::Open(_) | State::Proved(_) => {
                let older = |table: &TableId| (*table > id).then(|| self.accounts[table.index()].caller);
                *(if is_declared { &mut self.has_declared_loop } else { &mut self.has_loop }) =
                    std::iter::successors(Some(caller), older).inspect(|_| *steps += 1).last() == Some(id);
            }
        }
    }

    /// Records steps that were spent on joining rows in batches. The machine would take about twice as long for them.
    pub fn join(&mut self, steps: u64) {
        self.saved = self.saved.saturating_add(2 * DEARNESS * steps);
    }

    pub fn complete(&mut self, program: &Program, terms: &Terms, tables: &Tables, id: TableId, steps: u64) {
        let table = &tables[id];
        let is_declared = program.predicate(table.predicate).table.is_some();
        if is_declared && table.rows.len() > 0 {
            self.are_answers_known = true;
            let size: u64 = table.rows.values(0).iter().map(|&value| u64::from(terms.size(value))).sum();
            self.saved = self.saved.saturating_add((COPYING * size).saturating_mul(table.rows.len().into()));
        }
        let now = self.time(steps);
        if let Some(Account { time, .. }) = self.accounts.get_mut(id.index()) {
            *time = now.saturating_sub(*time);
            self.memoised = self.memoised.saturating_add(if is_declared { *time } else { 0 });
        }
    }

    /// Whether most tables are undeclared or only memoise, and the solver has saved less than it has cost.
    pub fn are_wasted(&self, steps: u64) -> bool {
        let is_memo = self.declared >= MANY && self.are_answers_known && !self.has_declared_loop;
        let suits_machine = is_memo || self.undeclared > self.declared;
        steps >= self.patience && !self.has_loop && suits_machine && self.saved / DEARNESS < steps
    }

    /// Whether the tables may still turn out to be wasted, so that it is worth continuing the estimate.
    pub fn are_in_doubt(&self, steps: u64) -> bool {
        steps < self.patience || !self.has_loop && self.declared < self.undeclared + PATIENCE / 64
    }
}
