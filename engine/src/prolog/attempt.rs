//! One search for the solutions of a goal, on a machine that is ready for it.

use super::error::Stop;
use super::listing::{Found, Listing};
use super::machine::findings::Mode;
use super::machine::watch::Policy;
use super::machine::{Event, Machine, Started, guards, inferences};
use super::memory::copy;
use super::tabling::{self, Delays};
use crate::program::Indicator;
use crate::syntax::{Printer, Span, Style};
use crate::term::{Term, atom};

/// What listing an answer costs, in steps.
const LISTING: u64 = 8;

#[derive(Clone, Copy)]
pub struct Goal {
    /// The goal's variables are numbered from 0, in the order of their first occurrence.
    pub term: Term,
    pub span: Span,
    pub wanted: Wanted,
    pub steps: u64,
}

/// How far a search goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// The search runs to its end. Repeated answers are counted.
    All,
    /// Like `All`, but the search ends at the first proof of a ground goal, as the solver does, if the run is pure
    /// so far.
    Answers,
    /// The search stops after this many solutions. Each solution is listed, even if it is a repeat.
    Solutions(usize),
    /// The search commits to its first solution, as `once/1` does.
    First,
}

/// How the search for a goal's solutions has ended.
pub enum End {
    Exhausted,
    Enough,
    Stopped(Stop),
}

pub struct Attempt {
    pub listing: Listing,
    pub end: End,
    /// The stop to report for the first solution that was not listed because it depends on a goal that waits.
    pub undecided: Option<Stop>,
}

/// Starts a goal on a machine that has no other goal running.
pub fn begin(machine: &mut Machine, goal: Goal, mended: &[Indicator], policy: Policy) -> (Started, Attempt) {
    machine.mend(mended);
    machine.watch.policy = policy;
    // A goal that was stopped may have left its limit behind.
    machine.inference_limit = inferences::NO_LIMIT;
    (machine.findings.procedure, machine.findings.has_floundered) = (None, false);
    (machine.findings.sound_answer, machine.memory.has_failed_occurs_check) = (None, false);
    machine.allow_steps(machine.memory.steps.saturating_add(goal.steps));
    let mut variables = Vec::new();
    let body = copy::import(&mut machine.memory, goal.term, &mut variables);
    let template = machine.memory.structure(atom::COMMA, &variables);
    let started = machine.start(body, template, goal.span);
    let listing = Listing::new(goal.term, &machine.memory.terms, matches!(goal.wanted, Wanted::Solutions(_)));
    (started, Attempt { listing, end: End::Exhausted, undecided: None })
}

/// Runs a goal on a machine that has no other goal running, and leaves none running. `at_pause` is
/// called every few thousand steps.
pub fn attempt<'p>(
    machine: &mut Machine<'p>,
    goal: Goal,
    mended: &[Indicator],
    policy: Policy,
    at_pause: &mut dyn FnMut(&Machine<'p>, &Listing),
) -> Attempt {
    let (started, mut attempt) = begin(machine, goal, mended, policy);
    // The loop ends because each pause checks the limits, and stops the run once the steps are spent.
    attempt.end = loop {
        let end = match machine.run() {
            Ok(Event::Exhausted) => return attempt,
            Ok(Event::Pause) => {
                at_pause(machine, &attempt.listing);
                None
            }
            Ok(Event::Solution) => match take_solution(machine, started, &mut attempt) {
                Err(stop) => Some(End::Stopped(stop)),
                Ok(()) if machine.choices.height() == started.0 + 1 => Some(End::Exhausted),
                Ok(()) => match (goal.wanted, &attempt.listing.found[..]) {
                    (Wanted::Solutions(wanted), found) => found.len() >= wanted,
                    (Wanted::First, found) => !found.is_empty() && !guards::commit(machine, started),
                    (Wanted::Answers, [proof]) => {
                        goal.term.is_ground() && !proof.is_undefined && machine.findings.procedure.is_none()
                    }
                    _ => false,
                }
                .then_some(End::Enough),
            },
            Err(stop) => Some(End::Stopped(stop)),
        };
        if let Some(end) = end {
            break end;
        }
    };
    if matches!(attempt.end, End::Stopped(_)) {
        take_rows_so_far(machine, goal.term, &mut attempt);
    }
    machine.close(started);
    attempt
}

/// A table passes on no answers until it is complete. But the true rows of a stopped goal's own table are already
/// answers of the goal.
pub fn take_rows_so_far(machine: &mut Machine, goal: Term, attempt: &mut Attempt) {
    if attempt.listing.found.is_empty() && machine.trial.is_none() {
        _ = tabling::each_row_so_far(machine, goal, &mut |memory, row| {
            attempt.listing.add(&memory.terms, &memory.limits, Found::plain(row))
        });
    }
}

/// Lists the solution that the machine has just found. Under the well-founded evaluation, a solution that depends on a
/// goal that waits is not listed, and makes the run flounder.
pub fn take_solution(machine: &mut Machine, started: Started, attempt: &mut Attempt) -> Result<(), Stop> {
    let template = machine.kept(started);
    let found = Found::of(&mut machine.memory, template, machine.delays != Delays::NONE)?;
    machine.memory.steps += LISTING;
    if let (Mode::WellFounded, &[waiting, _]) =
        (machine.findings.mode, machine.memory.terms.args(found.residual))
    {
        let printer = Printer { max_length: 80, ..machine.printer(Style::Goal) };
        attempt.undecided.get_or_insert_with(|| Stop::Undecided(printer.text(waiting)));
        return Ok(());
    }
    attempt.listing.add(&machine.memory.terms, &machine.memory.limits, found)?;
    if !found.is_undefined && !machine.findings.has_floundered {
        machine.findings.sound_answer.get_or_insert(found.row);
    }
    Ok(())
}
