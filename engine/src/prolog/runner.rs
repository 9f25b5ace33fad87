//! A whole run: the directives, then a goal, and the mending of its loops.
//!
//! A repeating call does not prove a loop, since a cut may end the search after any answer. So the
//! goal is tried on a second machine with the predicate tabled. If its caller there takes every
//! answer of the finished table and still comes back for more, then Prolog, which has no other
//! answers to give, would never end. A run is deterministic and touches nothing outside itself, so a
//! machine is brought to any earlier state by running the directives again.

use super::builtins::require_decided;
use super::error::{Raise, Stop};
use super::listing::Listing;
use super::machine::findings::Mode;
use super::machine::watch::Suspect;
use super::machine::{Event, Machine, Mending, Started};
use super::memory::copy;
use super::report;
use super::tabling::{self, Delays};
use crate::answers::{Glimpse, Reporter, Solved};
use crate::builtin::Fault;
use crate::document::{Diagnostic, Progress, Severity};
use crate::options::Limits;
use crate::program::{Directive, Indicator, Program, Query};
use crate::syntax::{Problem, Span};
use crate::term::{Term, Terms, atom};

/// A repeating call is first put on trial after so many steps, and again after each eightfold of them.
const FIRST_PATIENCE: u64 = 1 << 17;
/// What listing an answer costs, in steps.
const LISTING: u64 = 8;
const PROGRESS_EVERY: u64 = 1 << 20;

#[derive(Clone, Copy)]
pub struct Goal {
    /// Its variables are numbered from 0 in the order in which they stand.
    pub term: Term,
    pub span: Span,
    pub wanted: Wanted,
    pub steps: u64,
}

/// How far a search goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// To its end. Repeats are counted.
    All,
    /// As `All`, but like the solver it ends at the proof of a ground goal, if the run is pure so far.
    Answers,
    /// To this many solutions, each of which is listed.
    Solutions(usize),
}

/// How the search for a goal's solutions has ended.
pub enum End {
    Exhausted,
    Enough,
    Stopped(Stop),
    /// For the runner alone: the goal is to be tried afresh with these predicates tabled too.
    Loops(Vec<Suspect>),
}

pub struct Attempt {
    pub listing: Listing,
    pub end: End,
    /// A solution that was not listed, since it left an inequation undecided.
    pub undecided: Option<Stop>,
}

pub struct Runner<'p> {
    pub machine: Machine<'p>,
    origin: Origin<'p>,
    /// Those of the directives and of the mending.
    diagnostics: Vec<Diagnostic>,
}

/// Makes machines that are in the state which the directives leave.
struct Origin<'p> {
    program: &'p Program,
    limits: Limits,
    mode: Mode,
    /// The directives that have run, each with its horizon.
    history: Vec<(u32, Goal, Mending)>,
    /// How much of the text has been read.
    horizon: u32,
    /// The steps of the machines that have been given up.
    spent: u64,
}

/// What a search does at a pause: it may end the search.
type Supervisor<'s, 'p> = &'s mut dyn FnMut(&mut Machine<'p>, &Listing) -> Option<End>;

impl<'p> Runner<'p> {
    /// Runs the directives, unless the mode is well-founded.
    pub fn new(
        program: &'p Program,
        terms: &mut Terms,
        limits: Limits,
        mode: Mode,
        progress: Reporter,
    ) -> Self {
        let origin = Origin { program, limits, mode, history: Vec::new(), horizon: 0, spent: 0 };
        let mut runner = Self { machine: origin.machine(terms), origin, diagnostics: Vec::new() };
        for directive in program.directives.iter().filter(|_| mode != Mode::WellFounded) {
            runner.read_up_to(terms, if directive.is_deferred { u32::MAX } else { directive.span.start });
            runner.directive(terms, directive, progress);
        }
        runner.read_up_to(terms, u32::MAX);
        runner
    }

    fn read_up_to(&mut self, terms: &mut Terms, horizon: u32) {
        self.origin.horizon = horizon;
        self.machine.with_terms(terms, |machine| machine.read_up_to(horizon));
    }

    /// For a run that comes second, so that the two together still end in good time.
    pub fn halve_steps(&mut self) {
        self.origin.limits.max_steps /= 2;
    }

    /// Whether a pure run has met terms of which the solver would have said something else.
    pub fn has_met_dispute(&self) -> bool {
        self.machine.memory.has_met_dispute
    }

    /// The steps of all attempts so far.
    pub fn steps(&self) -> u64 {
        self.origin.spent + self.machine.memory.steps
    }

    /// Each gets half the steps that are left, so that an endless one leaves some for the next.
    fn directive(
        &mut self,
        terms: &mut Terms,
        &Directive { goal, span, .. }: &Directive,
        progress: Reporter,
    ) {
        let steps = self.origin.limits.max_steps.saturating_sub(self.steps()) / 2;
        let goal = Goal { term: goal, span, wanted: Wanted::Solutions(1), steps };
        let (Attempt { listing, end, .. }, mending) = self.mended(terms, goal, &mut |glimpse| {
            progress(&Glimpse { rows: Vec::new(), ..*glimpse });
        });
        self.origin.history.push((self.origin.horizon, goal, mending));
        let sources = &self.machine.program.sources;
        self.diagnostics.push(match end {
            End::Stopped(Stop::Halt) => return,
            End::Stopped(stop) => {
                self.machine.memory.limits = self.origin.limits;
                let (_, found) =
                    self.machine.with_terms(terms, |machine| report::stopped(machine, stop, span));
                let message = format!("a directive is given up: {}", found.message);
                Diagnostic { severity: Severity::Warning, message, ..found }
            }
            _ if !listing.found.is_empty() => return,
            _ => {
                let hint = "ask its goal as a query, to see why";
                sources.diagnostic(Problem::warning("failed-directive", span, "this directive fails", hint))
            }
        });
    }

    /// Undoes all that has been asked since the directives.
    pub fn restart(&mut self, terms: &mut Terms) {
        let fresh = self.origin.machine(terms);
        self.origin.spent += std::mem::replace(&mut self.machine, fresh).memory.steps;
    }

    /// Searches for a goal's solutions. Under `auto`, it starts afresh whenever a loop is to be mended.
    pub fn mended(&mut self, terms: &mut Terms, goal: Goal, progress: Reporter) -> (Attempt, Mending) {
        let (mut mended, mut refused): (Vec<Suspect>, Vec<Indicator>) = Default::default();
        let budget = self.steps().saturating_add(goal.steps);
        // Each round mends or refuses another predicate.
        loop {
            let mending = mending(&mended, mended.len());
            // A run that has come to a limit still gets a share, to be tried with its loop mended.
            let steps = budget.saturating_sub(self.steps()).max(goal.steps / 4);
            let may_mend = self.machine.findings.mode == Mode::Auto && self.steps() <= budget;
            let attempt = self.supervised(
                terms,
                Goal { steps, ..goal },
                &mended,
                may_mend.then_some(&refused),
                progress,
            );
            match attempt.end {
                End::Loops(suspects) => mended.extend(suspects),
                End::Stopped(Stop::Unmendable) if !mended.is_empty() => {
                    refused.extend(mended.pop().map(|last| last.indicator))
                }
                _ => {
                    let warnings = self.machine.with_terms(terms, |machine| {
                        mended.iter().map(|suspect| report::would_loop(machine, suspect)).collect::<Vec<_>>()
                    });
                    self.diagnostics.extend(warnings);
                    return (attempt, mending);
                }
            }
            self.restart(terms);
        }
    }

    /// One attempt, which reports its progress. It looks for loops if it is told which predicates are refused.
    fn supervised(
        &mut self,
        terms: &mut Terms,
        goal: Goal,
        mended: &[Suspect],
        refused: Option<&Vec<Indicator>>,
        progress: Reporter,
    ) -> Attempt {
        let Self { machine, origin, .. } = self;
        let (start, mut patience, mut next_report) =
            (machine.memory.steps, FIRST_PATIENCE.min(goal.steps / 8), PROGRESS_EVERY);
        // Predicates whose tables a trial has finished, though it could not show that Prolog would loop.
        let mut last_resort = Vec::new();
        let suspect = |machine: &Machine| {
            machine
                .watch
                .suspect
                .clone()
                .filter(|suspect| refused.is_some_and(|refused| !refused.contains(&suspect.indicator)))
        };
        let mut attempt = machine.with_terms(terms, |machine| {
            attempt(machine, goal, mending(mended, mended.len()), &mut |machine, listing| {
                let steps = machine.memory.steps - start;
                if steps >= next_report {
                    next_report = steps + PROGRESS_EVERY;
                    progress(&glimpse(machine, listing, origin.spent));
                }
                let suspect = suspect(machine)?;
                if suspect.is_certain {
                    return Some(End::Loops(vec![suspect]));
                }
                if steps < patience || suspect.seen_at < start + steps / 16 {
                    return None;
                }
                let trial = Goal { steps: (4 * steps).min(goal.steps / 8), ..goal };
                patience = steps * 8;
                let (suspects, verdict) = origin.trial(&mut machine.memory.terms, trial, mended, suspect);
                last_resort = if verdict == Verdict::Finite { suspects.clone() } else { Vec::new() };
                (verdict == Verdict::Endless).then_some(End::Loops(suspects))
            })
        });
        if let (End::Stopped(Stop::Fault(Fault::Limit(_))), Some(suspect)) = (&attempt.end, suspect(machine))
        {
            if suspect.is_certain {
                attempt.end = End::Loops(vec![suspect]);
            } else if !last_resort.is_empty() {
                attempt.end = End::Loops(last_resort);
            }
        }
        attempt
    }

    /// The answers of the query, with all that there is to say of the run.
    pub fn solve(&mut self, terms: &mut Terms, query: &Query, wanted: Wanted, progress: Reporter) -> Solved {
        let term = self.machine.program.negations.marked(None, query.shown);
        let goal = Goal { term, span: query.span, wanted, steps: self.origin.limits.max_steps };
        let (Attempt { listing, end, undecided }, mending) = self.mended(terms, goal, progress);
        if matches!(end, End::Stopped(Stop::Halt)) && listing.found.is_empty() {
            self.diagnostics.push(self.machine.with_terms(terms, |machine| report::halted(machine)));
        }
        let stop = match end {
            End::Stopped(stop) if !matches!(stop, Stop::Halt) => Some(stop),
            _ => undecided,
        };
        let mut solved = listing.solved(terms, stop.is_none());
        solved.mended = Some(mending.predicates);
        self.add_findings(terms, &mut solved);
        self.machine.memory.limits = self.origin.limits;
        if let Some(stop) = stop {
            let (stopped, diagnostic) =
                self.machine.with_terms(terms, |machine| report::stopped(machine, stop, query.span));
            solved.stop(stopped, diagnostic);
        }
        solved
    }

    /// Gives a result the output and the warnings of the run so far.
    pub fn add_findings(&mut self, terms: &mut Terms, solved: &mut Solved) {
        let mut diagnostics =
            [self.diagnostics.clone(), self.machine.with_terms(terms, |machine| report::warnings(machine))]
                .concat();
        diagnostics.append(&mut solved.diagnostics);
        (solved.diagnostics, solved.output) = (diagnostics, self.machine.world.written().into());
    }

    /// The first procedural construct that the run has reached: in words if it is one goal, and its place.
    pub fn procedure(&mut self, terms: &mut Terms) -> Option<(Option<String>, Span)> {
        let site = self.machine.findings.procedure?;
        Some(
            self.machine
                .with_terms(terms, |machine| (report::construct(machine, site), report::span(machine, site))),
        )
    }
}

impl<'p> Origin<'p> {
    fn machine(&self, terms: &mut Terms) -> Machine<'p> {
        let mut machine = Machine::new(self.program, self.limits, self.mode);
        machine.with_terms(terms, |machine| {
            for (horizon, goal, mending) in &self.history {
                machine.read_up_to(*horizon);
                attempt(machine, *goal, mending.clone(), &mut |_, _| None);
            }
            machine.read_up_to(self.horizon);
        });
        machine
    }

    /// Tries a goal with a suspect tabled, and with any other that repeats on the way.
    fn trial(
        &mut self,
        terms: &mut Terms,
        goal: Goal,
        mended: &[Suspect],
        first: Suspect,
    ) -> (Vec<Suspect>, Verdict) {
        let (mut suspects, mut left) = (vec![first], goal.steps);
        // Each round spends steps.
        loop {
            let (mut machine, all) = (self.machine(terms), [mended, &suspects].concat());
            let start = machine.memory.steps;
            let Attempt { end, .. } = machine.with_terms(terms, |machine| {
                attempt(
                    machine,
                    Goal { steps: left, ..goal },
                    mending(&all, mended.len()),
                    &mut |machine, _| {
                        let is_due =
                            |other: &Suspect| other.is_certain || machine.memory.steps - start > left / 2;
                        machine.watch.suspect.clone().filter(is_due).map(|other| End::Loops(vec![other]))
                    },
                )
            });
            self.spent += machine.memory.steps;
            left = left.saturating_sub(machine.memory.steps - start);
            match end {
                End::Loops(others) => suspects.extend(others),
                End::Stopped(Stop::Endless) => return (suspects, Verdict::Endless),
                End::Stopped(Stop::Unmendable) => return (suspects, Verdict::Unknown),
                _ => {
                    return (
                        suspects,
                        if machine.tables.has_closed_loop { Verdict::Finite } else { Verdict::Unknown },
                    );
                }
            }
        }
    }
}

/// What a trial shows of Prolog's own run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Endless,
    /// The repeating call has only so many answers, but Prolog may get out with one of them.
    Finite,
    Unknown,
}

fn mending(suspects: &[Suspect], accepted: usize) -> Mending {
    Mending { predicates: suspects.iter().map(|suspect| suspect.indicator).collect(), accepted }
}

fn glimpse<'g>(machine: &'g Machine, listing: &Listing, spent: u64) -> Glimpse<'g> {
    let terms = &machine.memory.terms;
    let first = listing.found.iter().take(Glimpse::MOST as usize).filter(|found| !found.is_undefined);
    let progress = Progress {
        steps: spent + machine.memory.steps,
        tables: machine.tables.count() as u32,
        answers: listing.found.len() as u32,
        memory: (machine.bytes() >> 20) as u32,
    };
    Glimpse {
        progress,
        terms,
        rows: first.map(|found| terms.args(found.row)).collect(),
        output: machine.world.written(),
    }
}

/// Runs a goal on a machine that has no other under way, and leaves it so.
fn attempt<'p>(
    machine: &mut Machine<'p>,
    goal: Goal,
    mending: Mending,
    supervise: Supervisor<'_, 'p>,
) -> Attempt {
    machine.mend(mending);
    (machine.findings.procedure, machine.findings.has_floundered) = (None, false);
    machine.allow_steps(machine.memory.steps.saturating_add(goal.steps));
    let mut variables = Vec::new();
    let body = copy::import(&mut machine.memory, goal.term, &mut variables);
    let template = machine.memory.structure(atom::COMMA, &variables);
    let started = machine.start(body, template, goal.span);
    let listing = Listing::new(goal.term, &machine.memory.terms, matches!(goal.wanted, Wanted::Solutions(_)));
    let mut attempt = Attempt { listing, end: End::Exhausted, undecided: None };
    // A pause ends the run once the steps are spent.
    attempt.end = loop {
        let end = match machine.run() {
            Ok(Event::Exhausted) => return attempt,
            Ok(Event::Pause) => supervise(machine, &attempt.listing),
            Ok(Event::Solution) => match take_solution(machine, started, &mut attempt) {
                Err(stop) => Some(End::Stopped(stop)),
                Ok(()) if machine.choices.height() == started.0 + 1 => Some(End::Exhausted),
                Ok(()) => match (goal.wanted, &attempt.listing.found[..]) {
                    (Wanted::Solutions(wanted), found) => found.len() >= wanted,
                    (Wanted::Answers, [proof]) => {
                        variables.is_empty() && !proof.is_undefined && machine.findings.procedure.is_none()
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
    // A table keeps its answers until it is complete. Those of the goal's own are true already.
    if matches!(attempt.end, End::Stopped(_)) && attempt.listing.found.is_empty() {
        let memory = &machine.memory;
        _ = tabling::rows_so_far(machine, goal.term)
            .try_for_each(|row| attempt.listing.add(&memory.terms, &memory.limits, row, false));
    }
    machine.close(started);
    attempt
}

fn take_solution(machine: &mut Machine, started: Started, attempt: &mut Attempt) -> Result<(), Stop> {
    let template = machine.kept(started);
    match require_decided(machine, template).map_err(|raise| *raise) {
        Err(Raise::Stop(stop @ Stop::Undecided(_))) => _ = attempt.undecided.get_or_insert(stop),
        Err(Raise::Stop(stop)) => return Err(stop),
        _ => {
            let (memory, is_undefined) = (&mut machine.memory, machine.delays != Delays::NONE);
            let row = copy::variant(memory, template)?;
            memory.steps += LISTING;
            attempt.listing.add(&memory.terms, &memory.limits, row, is_undefined)?;
        }
    }
    Ok(())
}
