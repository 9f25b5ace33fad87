//! When the solver pauses, reports progress and reviews, all counted in steps.

use crate::options::Limits;

/// The most steps between two checks of the limits.
pub const CHECK_EVERY: u64 = 1 << 14;
const PROGRESS_EVERY: u64 = 1 << 20;
/// A review looks at every incomplete table, so each such table delays it by this many steps.
const STEPS_PER_TABLE: u64 = 8;

/// Invariant: a pause is due no later than the next review, and no later than one step past the limit.
pub struct Timer {
    next_pause: u64,
    next_progress: u64,
    next_review: u64,
    /// The number of steps between reviews. It doubles with each review, so that a long run has few reviews.
    interval: u64,
    first_interval: u64,
    max_steps: u64,
}

impl Timer {
    pub fn new(limits: &Limits) -> Self {
        let first_interval = (limits.max_steps / 1024).clamp(16, 4096);
        Self {
            next_pause: 0,
            next_progress: PROGRESS_EVERY,
            next_review: first_interval,
            interval: first_interval,
            first_interval,
            max_steps: limits.max_steps,
        }
    }

    #[inline]
    pub fn is_pause_due(&self, steps: u64) -> bool {
        steps >= self.next_pause
    }

    /// Whether progress is to be reported in this pause.
    pub fn take_progress(&mut self, steps: u64) -> bool {
        let is_due = steps >= self.next_progress;
        if is_due {
            self.next_progress = steps + PROGRESS_EVERY;
        }
        is_due
    }

    /// Ends a pause, and says whether a review is to start.
    pub fn end_pause(&mut self, steps: u64, incomplete_tables: u32) -> bool {
        let is_review_due = steps >= self.next_review;
        if is_review_due {
            self.plan_review(steps, self.interval.saturating_mul(2), incomplete_tables);
        }
        self.next_pause = (steps + CHECK_EVERY).min(self.next_review).min(self.max_steps.saturating_add(1));
        is_review_due
    }

    /// Plans the next review soon. A review has just abandoned tables, so another review may be useful too.
    pub fn review_soon(&mut self, steps: u64, incomplete_tables: u32) {
        self.plan_review(steps, self.first_interval, incomplete_tables);
    }

    fn plan_review(&mut self, steps: u64, interval: u64, incomplete_tables: u32) {
        self.interval = interval;
        self.next_review =
            steps.saturating_add(interval).saturating_add(STEPS_PER_TABLE * u64::from(incomplete_tables));
        self.next_pause = self.next_pause.min(self.next_review);
    }

    /// Delays the next review when an abandoned table is opened again. The table gets twice as long each time,
    /// which bounds the repeated work.
    #[inline]
    pub fn allow_for(&mut self, times_abandoned: u8, steps: u64) {
        if times_abandoned > 0 {
            self.next_review = self.next_review.max(steps + (self.first_interval << times_abandoned.min(40)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The steps within a range at which reviews start.
    fn reviews(timer: &mut Timer, steps: std::ops::Range<u64>, tables: u32) -> Vec<u64> {
        steps.filter(|&step| timer.is_pause_due(step) && timer.end_pause(step, tables)).collect()
    }

    fn timer(max_steps: u64) -> Timer {
        Timer::new(&Limits { max_steps, ..Limits::default() })
    }

    #[test]
    fn reviews_come_at_doubling_intervals_and_later_for_each_table() {
        assert_eq!(reviews(&mut timer(1000), 0..300, 0), [16, 48, 112, 240]);
        assert_eq!(reviews(&mut timer(1000), 0..300, 2), [16, 64, 144, 288]);
        assert_eq!(reviews(&mut timer(102_400), 0..400, 0), [100, 300]);
    }

    #[test]
    fn abandoning_brings_the_next_review_forward_and_reopening_puts_it_off() {
        let mut timer = timer(1000);
        reviews(&mut timer, 0..241, 0);
        timer.review_soon(250, 0);
        assert_eq!(reviews(&mut timer, 250..300, 0), [266, 298]);
        timer.allow_for(0, 400);
        timer.allow_for(3, 300);
        assert_eq!(reviews(&mut timer, 300..500, 0), [428]);
    }

    #[test]
    fn a_pause_comes_at_once_when_the_steps_are_spent() {
        let mut timer = timer(5);
        timer.end_pause(0, 0);
        assert!(!timer.is_pause_due(5) && timer.is_pause_due(6));
    }

    #[test]
    fn progress_is_reported_about_every_million_steps() {
        let mut timer = timer(u64::MAX);
        let due = [1, 1_100_000, 2_000_000, 2_200_000].map(|steps| timer.take_progress(steps));
        assert_eq!(due, [false, true, false, true]);
    }
}
