//! An estimate of what the tables that the program does not declare are worth.
//!
//! It keeps a second clock, of the steps that the run would have taken without them: each use of
//! such a complete table adds what it took to fill it, by that clock. Counting the uses would not do,
//! since a search of all permutations reuses its tables as often as Fibonacci's function does.

use super::tables::{State, TableId, Tables};
use crate::program::Program;
use crate::term::Terms;

/// A run is not judged before it has taken so many steps, so a short one is always the solver's.
pub const PATIENCE: u64 = 1 << 15;
/// A step of the solver takes about as long as this many of the Prolog machine.
const DEARNESS: u64 = 8;
/// The machine's own tables copy each call and its answers, at so many steps for a symbol of the call.
const COPYING: u64 = 6;

#[derive(Clone, Copy)]
struct Account {
    /// The time at which the table was opened, or once it is complete its cost.
    time: u64,
    /// An older table, unless it is the query's.
    caller: TableId,
}

#[derive(Default)]
pub struct Savings {
    /// How far the second clock is ahead.
    saved: u64,
    /// By table.
    accounts: Vec<Account>,
    /// How many more tables are undeclared than declared.
    excess: i64,
    /// A call to an undeclared table has repeated an ancestor, so Prolog might not end.
    has_loop: bool,
}

impl Savings {
    /// Notes a call to a table, before anything is done about it.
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
            // A review can leave a table open behind a caller that has gone on, which is no loop.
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

    /// Whether a verdict against the tables is still to be expected, and worth the count.
    pub fn are_in_doubt(&self, steps: u64) -> bool {
        steps < PATIENCE || !self.has_loop && self.excess > -(PATIENCE as i64) / 64
    }
}
