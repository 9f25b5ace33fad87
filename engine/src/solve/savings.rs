//! An estimate of how much work is saved by the tables that the program does not declare.
//!
//! The estimate keeps a second clock, which counts the steps that the run would have taken without those tables.
//! Each use of such a table, once it is complete, adds the time that filling the table took on that clock. Counting
//! only the uses would not be enough, since a search of all permutations reuses its tables as often as Fibonacci's
//! function does.

use super::tables::{State, TableId, Tables};
use crate::program::Program;
use crate::term::Terms;

/// The savings are not judged before a run has taken this many steps, so the solver always finishes a short run
/// itself.
pub const PATIENCE: u64 = 1 << 15;
/// A step of the solver takes about as long as this many steps of the Prolog machine.
const DEARNESS: u64 = 8;
/// The machine's own tables copy each call and its answers, which costs this many steps for each symbol of the
/// call.
const COPYING: u64 = 6;

#[derive(Clone, Copy)]
struct Account {
    /// The time on the second clock at which the table was opened. Once the table is complete, this is its cost.
    time: u64,
    /// The table whose clause first called this table. The caller is older, except that the query's table has no
    /// older caller.
    caller: TableId,
}

#[derive(Default)]
pub struct Savings {
    /// How many steps the second clock is ahead of the real count of steps.
    saved: u64,
    /// The account of each table, indexed by the table's id.
    accounts: Vec<Account>,
    /// The number of undeclared tables minus the number of declared tables.
    excess: i64,
    /// A call to an undeclared table has repeated an ancestor, so Prolog might not end.
    has_loop: bool,
}

impl Savings {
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
        let account = Account { time: self.saved.saturating_add(*steps), caller };
        self.accounts.resize(self.accounts.len().max(id.index() + 1), account);
        if is_declared {
            self.saved = self.saved.saturating_add(COPYING * u64::from(terms.size(tables[id].call)));
        }
        match tables[id].state {
            State::Idle => {
                self.excess += if is_declared { -1 } else { 1 };
                self.accounts[id.index()].time = account.time;
            }
            _ if is_declared || self.has_loop => {}
            State::Complete(_) => self.saved = self.saved.saturating_add(self.accounts[id.index()].time),
            // A review can leave a table open after its caller has continued. A call to such a table is not a loop.
            State::Open(_) | State::Proved(_) => {
                let older = |table: &TableId| (*table > id).then(|| self.accounts[table.index()].caller);
                self.has_loop =
                    std::iter::successors(Some(caller), older).inspect(|_| *steps += 1).last() == Some(id);
            }
        }
    }

    pub fn complete(&mut self, id: TableId, steps: u64) {
        if let Some(Account { time, .. }) = self.accounts.get_mut(id.index()) {
            *time = self.saved.saturating_add(steps) - *time;
        }
    }

    /// Whether most tables are undeclared, and those have saved less than they have cost.
    pub fn are_wasted(&self, steps: u64) -> bool {
        steps >= PATIENCE && !self.has_loop && self.excess > 0 && self.saved / DEARNESS < steps
    }

    /// Whether the tables may still turn out to be wasted, so that it is worth continuing the estimate.
    pub fn are_in_doubt(&self, steps: u64) -> bool {
        steps < PATIENCE || !self.has_loop && self.excess > -(PATIENCE as i64) / 64
    }
}
