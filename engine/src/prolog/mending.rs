//! The mending of loops. In this code, to *mend* a loop is to end it by tabling a predicate that the program
//! does not declare as tabled. This module keeps the set of those predicates for a goal.
//!
//! A predicate is tabled only once it is proved that a call to it would not finish in Prolog.
//! `machine/watch` proves that of a call with no solutions, and `tabling/trial` of any other. The
//! goal then starts again from the beginning, so that every call of the predicate is treated alike.
//! A limit can keep a proof from being found, but is never taken in place of one.

use rustc_hash::FxHashMap;

use super::attempt::{End, Goal};
use super::error::Stop;
use super::machine::Machine;
use super::machine::watch::{Appointment, Policy, Suspect};
use crate::program::Indicator;

/// The trials that a predicate may have, in turn: after how many steps of the goal, and of how many
/// steps. Each costs a new start of the goal, so a long one is tried only once the goal has run long.
/// One that is due immediately is at the first repeat, where the least of the loop has been unfolded.
const TRIALS: [(u64, u64); 7] = [
    (0, 1 << 15),
    (1 << 17, 1 << 16),
    (0, 1 << 19),
    (1 << 20, 1 << 19),
    (0, 1 << 22),
    (1 << 23, 1 << 22),
    (0, 1 << 25),
];

/// What the earlier attempts at a goal have shown.
#[derive(Default)]
pub struct Mending {
    /// The loops that Prolog would never get out of.
    pub loops: Vec<Suspect>,
    refused: Vec<Indicator>,
    failed_trials: FxHashMap<Indicator, usize>,
}

impl Mending {
    pub fn predicates(&self) -> Vec<Indicator> {
        self.loops.iter().flat_map(|suspect| suspect.predicates.iter().copied()).collect()
    }

    /// For an attempt that starts when its machine has taken `start` steps.
    pub fn policy(&self, goal: Goal, start: u64) -> Policy {
        let after = |failures: usize| {
            let (due, steps) = TRIALS.get(failures).copied().unwrap_or((u64::MAX, 0));
            Appointment { due: start.saturating_add(due), steps: steps.min(goal.steps / 8) }
        };
        Policy {
            may_mend: true,
            refused: self.refused.clone(),
            first_trial: after(0),
            next_trials: self
                .failed_trials
                .iter()
                .map(|(&indicator, &failures)| (indicator, after(failures)))
                .collect(),
        }
    }

    /// Takes in how an attempt has ended, and says whether the goal must start again.
    pub fn learn(&mut self, machine: &mut Machine, end: &End) -> bool {
        let on_trial = machine.trial.take().map(|trial| trial.suspect);
        match (end, on_trial) {
            (End::Stopped(Stop::Endless), on_trial) => {
                self.loops.extend(on_trial.or_else(|| machine.watch.suspect.take()));
            }
            (_, Some(suspect)) => *self.failed_trials.entry(suspect.indicator).or_default() += 1,
            // The other predicates of its loop stay mended, since they may be enough to end it.
            (&End::Stopped(Stop::Unmendable(culprit)), None) => {
                let Some(indicator) = culprit.or_else(|| self.predicates().pop()) else { return false };
                self.refused.push(indicator);
                self.loops
                    .iter_mut()
                    .for_each(|suspect| suspect.predicates.retain(|&other| other != indicator));
                self.loops.retain(|suspect| !suspect.predicates.is_empty());
            }
            _ => return false,
        }
        true
    }
}
