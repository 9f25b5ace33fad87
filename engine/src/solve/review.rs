//! What the solver does between steps: it checks its budgets, reports progress, and *reviews*.
//!
//! A cluster normally keeps its answers until it is complete, which an endless one never is. So
//! at doubling intervals a review passes the answers of all open tables on to their callers, and
//! abandons the tables that only goals since proved were waiting for.

use super::Halt;
use super::machine::{Solver, Task};
use super::tables::{ConsumerId, State};
use crate::document::Progress;
use crate::options::Limits;

pub const CHECK_EVERY: u64 = 1 << 14;
const PROGRESS_EVERY: u64 = 1 << 20;

/// Step counts at which things are due.
pub struct Schedule {
    pause: u64,
    progress: u64,
    review: u64,
    interval: u64,
    first_interval: u64,
}

impl Schedule {
    pub fn new(limits: &Limits) -> Self {
        let first = (limits.max_steps / 1024).clamp(16, 4096);
        Self { pause: 0, progress: PROGRESS_EVERY, review: first, interval: first, first_interval: first }
    }

    /// Gives a table twice as long each time that it is taken up again, which bounds the repeated work.
    #[inline]
    pub fn allow_for(&mut self, abandoned: u8, steps: u64) {
        if abandoned > 0 {
            self.review = self.review.max(steps + (self.first_interval << abandoned.min(40)));
        }
    }
}

impl Solver<'_> {
    #[inline]
    pub(super) fn is_due(&self) -> bool {
        self.heap.steps >= self.schedule.pause
    }

    #[cold]
    pub(super) fn pause(&mut self) -> Result<(), Halt> {
        let steps = self.heap.steps;
        self.heap.check(self.bytes())?;
        if steps >= self.schedule.progress {
            self.schedule.progress = steps + PROGRESS_EVERY;
            let progress = Progress {
                steps,
                tables: self.tables.iter().len() as u32,
                answers: self.tables.iter().next().map_or(0, |table| table.rows.len()),
                memory: ((self.bytes() + self.heap.bytes()) >> 20) as u32,
            };
            (self.progress)(progress);
        }
        if steps >= self.schedule.review {
            self.plan_review(self.schedule.interval.saturating_mul(2));
            self.push(Task::Review(self.open.len() as u32));
        }
        let due =
            (steps + CHECK_EVERY).min(self.schedule.review).min(self.heap.limits.max_steps.saturating_add(1));
        self.schedule.pause = due;
        Ok(())
    }

    /// Goes down the stack of open tables, so that an answer can travel all the way.
    #[inline(never)]
    pub(super) fn next_review(&mut self, above: u32) {
        let depth = self.tasks.len();
        for position in (0..above.min(self.open.len() as u32)).rev() {
            let table = &self.tables[self.open[position as usize]];
            if let Some(first) = table.consumers.filter(|_| table.rows.len() > 0) {
                self.update(depth, Task::Review(position));
                self.push(Task::Consumers(first, 0));
                return;
            }
        }
        // Whatever has just been proved may have made other tables needless.
        self.tasks.pop();
        if self.abandon() {
            self.plan_review(self.schedule.first_interval);
        }
    }

    fn plan_review(&mut self, interval: u64) {
        // A review looks at every open table, so it must not come round faster than that.
        let review = self.heap.steps.saturating_add(interval).saturating_add(8 * self.open.len() as u64);
        self.schedule =
            Schedule { interval, review, pause: self.schedule.pause.min(review), ..self.schedule };
    }

    /// Drops the youngest open tables, as many as no older one still needs. They keep their
    /// answers, and their tasks end when they come up. Conditional answers cannot be kept, so
    /// tables that have them stay.
    fn abandon(&mut self) -> bool {
        let (mut needed_from, mut cut) = (u32::MAX, None);
        for position in (1..self.open.len() as u32).rev() {
            let id = self.open[position as usize];
            if self.tables[id].conditional {
                break;
            }
            let owners = self.consumers_of(id).map(|(_, consumer)| &self.tables[consumer.activation.owner]);
            needed_from = owners
                .filter(|owner| owner.state == State::Open)
                .fold(needed_from, |low, owner| low.min(owner.position));
            if needed_from >= position {
                cut = Some(position);
            }
        }
        let Some(cut) = cut else { return false };
        for id in self.open.drain(cut as usize..) {
            let table = &mut self.tables[id];
            table.state = if table.state == State::Proved { State::Complete } else { State::Idle };
            (table.consumers, table.dirty, table.abandoned) =
                (None, false, table.abandoned.saturating_add(1));
        }
        self.leaders.truncate(self.leaders.partition_point(|&leader| leader < cut));
        true
    }

    pub(super) fn reopen(&mut self, id: ConsumerId) -> Result<(), Halt> {
        self.tasks.pop();
        if self.is_live(self.consumers[id.0 as usize].activation.owner) {
            self.attach(id)?;
        }
        Ok(())
    }
}
