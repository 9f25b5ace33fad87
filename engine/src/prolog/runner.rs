//! A whole run: the directives, the earlier queries of a conversation, and then a goal.
//!
//! A run is deterministic and touches nothing outside itself. So a machine is brought back to the
//! state before a goal by making a new one, and running those again.

use super::attempt::{Attempt, End, Goal, Wanted, attempt};
use super::builtins::Stream;
use super::error::Stop;
use super::listing::Listing;
use super::machine::Machine;
use super::machine::findings::Mode;
use super::machine::watch::Policy;
use super::mending::Mending;
use super::{dialogue, report};
use crate::answers::{Glimpse, Reporter, Solved};
use crate::document::{Diagnostic, Progress, Severity, Stopped};
use crate::options::Limits;
use crate::program::{CONSTRAINT_HINT, Directive, Effects, Indicator, Program, Query, Supply};
use crate::syntax::{Operators, Problem, Span};
use crate::term::{Term, Terms};

pub const PROGRESS_EVERY: u64 = 1 << 20;

pub struct Runner<'p> {
    pub machine: Machine<'p>,
    origin: Origin<'p>,
    /// The diagnostics of the directives and of the mending.
    diagnostics: Vec<Diagnostic>,
    /// The diagnostic of a limit that has stopped a directive which may write or change something. No goal is run
    /// after that, since the goal's result could depend on the limit.
    unfinished: Option<Diagnostic>,
}

/// Makes machines that are in the state which the directives and the earlier queries leave.
struct Origin<'p> {
    program: &'p Program,
    limits: Limits,
    mode: Mode,
    /// The input of the goal. If no query comes before the goal, the directives read from it too.
    input: Supply,
    /// The directives that have run, each with its horizon and its mended predicates.
    directives: Vec<(u32, Goal, Vec<Indicator>)>,
    /// How many clauses of the text have been read.
    horizon: u32,
    /// The steps taken by earlier machines, which a restart has replaced.
    spent: u64,
}

impl<'p> Runner<'p> {
    /// Runs the directives, unless the mode is well-founded.
    pub fn new(
        program: &'p Program,
        terms: &mut Terms,
        limits: Limits,
        mode: Mode,
        progress: Reporter,
    ) -> Self {
        Self::reading(program.input.clone(), program, terms, limits, mode, progress)
    }

    /// As `new`, with another input than the program's.
    pub fn reading(
        input: Supply,
        program: &'p Program,
        terms: &mut Terms,
        limits: Limits,
        mode: Mode,
        progress: Reporter,
    ) -> Self {
        let mode = if program.history.is_empty() { mode } else { Mode::Prolog };
        let mut runner = Self::at_start(input, program, terms, limits, mode);
        for directive in program.directives.iter().filter(|_| mode != Mode::WellFounded) {
            runner.directive(terms, directive, progress);
            if runner.unfinished.is_some() {
                break;
            }
        }
        runner.read_up_to(terms, u32::MAX);
        if runner.unfinished.is_none() && !program.history.is_empty() {
            // The first query has shown what the directives warn of.
            runner.diagnostics.clear();
            runner.origin.replay_history(&mut runner.machine, terms);
        }
        // The solver may run next, and needs the memory that the directives have used.
        runner.machine.trim();
        runner
    }

    /// A runner that has read nothing of the text, and has run no directive.
    pub(super) fn at_start(
        input: Supply,
        program: &'p Program,
        terms: &mut Terms,
        limits: Limits,
        mode: Mode,
    ) -> Self {
        let origin = Origin { program, limits, mode, input, directives: Vec::new(), horizon: 0, spent: 0 };
        Self { machine: origin.machine(terms), origin, diagnostics: Vec::new(), unfinished: None }
    }

    pub(super) fn read_up_to(&mut self, terms: &mut Terms, horizon: u32) {
        self.origin.horizon = horizon;
        self.machine.with_terms(terms, |machine| machine.read_up_to(horizon));
    }

    /// Limits each later goal to at most this many steps.
    pub fn limit_steps(&mut self, steps: u64) {
        self.origin.limits.max_steps = self.origin.limits.max_steps.min(steps);
    }

    /// Whether the directives have changed the program's clauses or have not finished, or a query has come before.
    pub fn departs_from_text(&self) -> bool {
        let has_history = !self.origin.program.history.is_empty();
        self.machine.findings.program_changes > 0 || self.unfinished.is_some() || has_history
    }

    /// The diagnostic of a directive that has not finished, and so keeps any goal from running.
    pub fn unfinished(&self) -> Option<&Diagnostic> {
        self.unfinished.as_ref()
    }

    /// Whether the last goal has reached a negation with an unbound variable that is not local.
    pub fn has_floundered(&self) -> bool {
        self.machine.findings.has_floundered
    }

    /// The row of the last goal's first true answer, if it was found before any floundering.
    pub fn sound_answer(&self) -> Option<Term> {
        self.machine.findings.sound_answer
    }

    /// The warnings of the directives and of the mending so far.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The operators as the run has left them.
    pub fn into_operators(self) -> Operators {
        self.machine.world.operators
    }

    /// The steps of all attempts so far.
    pub fn steps(&self) -> u64 {
        self.origin.spent + self.machine.memory.steps
    }

    /// Runs a directive. It gets half of the steps that are left, so that an endless directive leaves some steps
    /// for the next one.
    pub(super) fn directive(&mut self, terms: &mut Terms, directive: &Directive, progress: Reporter) {
        let &Directive { goal, span, .. } = directive;
        self.read_up_to(terms, if directive.is_deferred { u32::MAX } else { directive.clauses_above });
        let steps = self.origin.limits.max_steps.saturating_sub(self.steps()) / 2;
        let goal = Goal { term: goal, span, wanted: Wanted::First, steps };
        let (Attempt { listing, end, .. }, mending) = self.mended(terms, goal, &mut |glimpse| {
            progress(&Glimpse { rows: Vec::new(), ..*glimpse });
        });
        self.origin.directives.push((self.origin.horizon, goal, mending));
        let sources = &self.machine.program.sources;
        let effects = self.origin.program.directive_effects(directive);
        let warning = match end {
            End::Stopped(Stop::Halt) => return,
            End::Stopped(stop) => {
                self.machine.memory.limits = self.origin.limits;
                let (stopped, found) =
                    self.machine.with_terms(terms, |machine| report::stopped(machine, stop, span));
                if found.is_waiting_for_input() {
                    return self.unfinished = Some(found);
                }
                let message = format!("a directive was stopped: {}", found.message);
                let found = Diagnostic { severity: Severity::Warning, message, ..found };
                if stopped == Stopped::Limit
                    && effects.has_any(Effects::OUTPUT | Effects::STATE | Effects::UNKNOWN)
                {
                    return self.unfinished = Some(found);
                }
                found
            }
            _ if !listing.found.is_empty() => return,
            _ => {
                let hint = "ask its goal as a query, to see why";
                sources.diagnostic(Problem::warning("failed-directive", span, "this directive fails", hint))
            }
        };
        let is_logic = !(directive.is_deferred || effects.has_any(Effects::PROCEDURAL | Effects::UNKNOWN));
        let may_be_constraint = is_logic && !directive.reach.predicates.is_empty();
        self.diagnostics.push(if may_be_constraint { warning.hint(CONSTRAINT_HINT) } else { warning });
    }

    /// Undoes the effects of all the goals that have run since the directives.
    pub fn restart(&mut self, terms: &mut Terms) {
        self.origin.spent += self.machine.memory.steps;
        // The old machine is dropped before the directives run again, so that they can use its memory.
        self.machine = Machine::new(self.origin.program, self.origin.limits, self.origin.mode);
        self.machine = self.origin.machine(terms);
        if self.origin.horizon == u32::MAX {
            self.origin.replay_history(&mut self.machine, terms);
        }
    }

    /// Searches for a goal's solutions, with its loops mended under `auto`. Also gives the mended predicates.
    pub fn mended(&mut self, terms: &mut Terms, goal: Goal, progress: Reporter) -> (Attempt, Vec<Indicator>) {
        let (mut mending, mut earlier) = (Mending::default(), None);
        let last_start = self.steps().saturating_add(goal.steps);
        // The loop ends because no attempt may mend once the goal's steps are spent, and an attempt that may not
        // mend is the last. Each attempt has all the steps of the goal, so that a trial which proves nothing takes
        // no steps from Prolog's own search.
        let mut last = loop {
            let may_mend = self.machine.findings.mode == Mode::Auto && self.steps() <= last_start;
            let policy =
                if may_mend { mending.policy(goal, self.machine.memory.steps) } else { Policy::default() };
            let attempt = self.reported(terms, goal, &mending.predicates(), policy, progress);
            if !mending.learn(&mut self.machine, &attempt.end) {
                break attempt;
            }
            earlier = Some(attempt.listing).filter(|listing| !listing.found.is_empty()).or(earlier);
            self.restart(terms);
        };
        // A table with infinitely many answers passes none of them on, but Prolog may have found some answers
        // before its loop.
        if matches!(last.end, End::Stopped(Stop::Fault(_) | Stop::Uncaught(_)))
            && last.listing.found.is_empty()
        {
            last.listing = earlier.unwrap_or(last.listing);
        }
        self.machine.with_terms(terms, |machine| {
            self.diagnostics.extend(mending.loops.iter().map(|suspect| report::would_loop(machine, suspect)));
        });
        (last, mending.predicates())
    }

    /// Runs one attempt, and reports its progress.
    fn reported(
        &mut self,
        terms: &mut Terms,
        goal: Goal,
        mended: &[Indicator],
        policy: Policy,
        progress: Reporter,
    ) -> Attempt {
        let (spent, mut next_report) = (self.origin.spent, self.machine.memory.steps + PROGRESS_EVERY);
        self.machine.with_terms(terms, |machine| {
            attempt(machine, goal, mended, policy, &mut |machine, listing| {
                if machine.memory.steps >= next_report && machine.trial.is_none() {
                    next_report = machine.memory.steps + PROGRESS_EVERY;
                    progress(&glimpse(machine, listing, spent));
                }
            })
        })
    }

    /// The result of any goal if a directive has not finished, and could have changed that result.
    pub fn refusal(&mut self, terms: &mut Terms) -> Option<Solved> {
        let (limit, mut solved) =
            (self.unfinished.clone()?, Solved { mended: Some(Vec::new()), ..Solved::default() });
        self.add_findings(terms, &mut solved);
        solved.stop(Stopped::Limit, limit);
        Some(solved)
    }

    /// The answers of the query, with the output and all the diagnostics of the run.
    pub fn solve(&mut self, terms: &mut Terms, query: &Query, wanted: Wanted, progress: Reporter) -> Solved {
        if let Some(refusal) = self.refusal(terms) {
            return refusal;
        }
        let term = self.machine.program.negations.marked(None, query.shown);
        let goal = Goal { term, span: query.span, wanted, steps: self.origin.limits.max_steps };
        let changes = self.machine.findings.program_changes;
        let (Attempt { listing, end, undecided }, mending) = self.mended(terms, goal, progress);
        if matches!(end, End::Stopped(Stop::Halt)) && listing.found.is_empty() {
            self.diagnostics.push(self.machine.with_terms(terms, |machine| report::halted(machine)));
        }
        let stop = match end {
            End::Stopped(stop) if !matches!(stop, Stop::Halt) => Some(stop),
            _ => undecided,
        };
        let mut solved = listing.solved(terms, stop.is_none());
        solved.mended = Some(mending);
        solved.has_changed_program = self.machine.findings.program_changes > changes;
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
        solved.tests = self.machine.world.tests.clone();
        solved.has_failed_occurs_check = self.machine.memory.has_failed_occurs_check;
    }

    /// The first procedural construct that the run has reached: its description, if it is a single goal, and its
    /// place.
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
        // The well-founded mode runs no directives, and so starts with the operators that the directives would have
        // declared.
        if let Some(written) =
            self.program.written_operators.as_ref().filter(|_| self.mode != Mode::WellFounded)
        {
            machine.world.operators = written.clone();
        }
        machine.world.input = Stream::new(match self.program.history.first() {
            Some(first) => {
                Supply { text: first.input.clone().into(), is_open: first.waits_for_input, ..self.input }
            }
            None => self.input.clone(),
        });
        machine.with_terms(terms, |machine| {
            for (horizon, goal, mending) in &self.directives {
                machine.read_up_to(*horizon);
                attempt(machine, *goal, mending, Policy::default(), &mut |_, _| ());
            }
            machine.read_up_to(self.horizon);
        });
        machine
    }

    /// Runs the earlier queries on a machine that has just run the directives.
    fn replay_history(&self, machine: &mut Machine<'p>, terms: &mut Terms) {
        let turns = &self.program.history;
        let later_inputs = turns.iter().skip(1).map(|turn| (&turn.input, turn.waits_for_input));
        for (turn, (text, is_open)) in
            turns.iter().zip(later_inputs.chain([(&*self.input.text, self.input.is_open)]))
        {
            machine.with_terms(terms, |machine| dialogue::replay(machine, turn));
            machine.world.input.extend(text, is_open);
            machine.memory.limits = self.limits;
        }
    }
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
