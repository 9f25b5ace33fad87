//! A conversation under Prolog's evaluation. One machine runs the directives and then every query.

use std::ops::ControlFlow;

use self_cell::self_cell;

use super::{Happening, Listener, Outlet};
use crate::answers::{Reporter, Solved, occurs_check_warning};
use crate::document::{DynamicPredicate, PictureKind, Progress, Report, Solution, Status, Stopped, Truth};
use crate::instance::Instance;
use crate::options::{Input, Limits, Options, Source, Turn};
use crate::program::{Program, Supply};
use crate::prolog::dialogue::{Advance, OpenQuery};
use crate::prolog::{Mode, PROGRESS_EVERY, Runner, dynamic, expanded};
use crate::syntax::Style;
use crate::term::Terms;

/// The runner is made when it is first needed. Between calls, its machine keeps the terms.
type Started<'p> = Option<Runner<'p>>;

self_cell! {
    struct Loaded {
        owner: Program,
        #[covariant]
        dependent: Started,
    }
}

pub struct Lasting {
    loaded: Loaded,
    /// The terms, while there is no runner.
    terms: Terms,
    limits: Limits,
    /// The goal that a blank query stands for, unless that is the query of the files.
    given: Option<String>,
    current: Current,
    /// No query has been closed since the directives were run.
    is_first: bool,
}

/// What is known of the current query.
#[derive(Default)]
struct Current {
    open: Option<OpenQuery>,
    outlet: Outlet,
    /// How many bytes of the query's input the machine has got.
    supplied: usize,
    /// The machine's steps and its count of effects when the query started.
    start: (u64, u64),
}

/// A number that changes with anything that a later query could see. A table that is filled is such a change.
fn effects(runner: &Runner) -> u64 {
    runner.machine.findings.lasting_changes + runner.machine.tables.count() as u64
}

/// Why the directives wait for input, if they do.
fn waiting(runner: &Runner) -> Option<Status> {
    runner.unfinished().and_then(|cause| cause.awaited())
}

impl Lasting {
    pub fn new(mut input: Input, options: &Options) -> Self {
        // A goal that is given is read when it is asked, like any other. The files then need no query.
        let given = input.query.take().filter(|query| !query.trim().is_empty());
        input.query = given.as_ref().map(|_| "true".into());
        let mut terms = Terms::default();
        let loaded =
            Loaded::new(expanded(Program::load(input, options, &mut terms), options, &mut terms), |_| None);
        let is_first = loaded.borrow_owner().history.is_empty();
        Self { loaded, terms, limits: options.limits, given, current: Current::default(), is_first }
    }

    fn runner(&self) -> Option<&Runner<'_>> {
        self.loaded.borrow_dependent().as_ref()
    }

    fn terms(&self) -> &Terms {
        self.runner().map_or(&self.terms, |runner| &runner.machine.memory.terms)
    }

    /// Runs the directives if they have not finished, and gives the machine the input that it lacks.
    fn prepare(&mut self, turn: &Turn, progress: Reporter) {
        let (terms, current) = (&mut self.terms, &mut self.current);
        self.loaded.with_dependent_mut(|program, started| {
            // A directive cannot be continued. It has changed nothing outside its machine, so it is run again.
            if let Some(mut given_up) = started.take_if(|runner| waiting(runner).is_some()) {
                std::mem::swap(terms, &mut given_up.machine.memory.terms);
            }
            match started {
                _ if program.has_errors() => {}
                Some(runner) => {
                    runner.machine.world.input.extend(&turn.input[current.supplied..], turn.waits_for_input)
                }
                None => {
                    let input = Supply {
                        text: turn.input.clone().into(),
                        is_open: turn.waits_for_input,
                        ..program.input
                    };
                    let runner = started.insert(Runner::reading(
                        input,
                        program,
                        terms,
                        self.limits,
                        Mode::Prolog,
                        progress,
                    ));
                    std::mem::swap(terms, &mut runner.machine.memory.terms);
                }
            }
        });
        current.supplied = turn.input.len();
    }

    pub fn run(&mut self, turn: &mut Turn, count: u32, listener: Listener) {
        self.prepare(turn, &mut |glimpse| _ = listener(Happening::Progress(glimpse.progress, None)));
        let current = &mut self.current;
        self.loaded.with_dependent_mut(|program, started| {
            let Some(runner) = started else { return };
            if current.open.is_none() && runner.unfinished().is_none() {
                current.start = (runner.machine.memory.steps, effects(runner));
                let is_blank = turn.query.trim().is_empty();
                let text = self.given.as_ref().filter(|_| is_blank).unwrap_or(&turn.query);
                let open = current.open.insert(OpenQuery::start(&mut runner.machine, text, self.limits));
                // In the history of another goal, a blank query would stand for that goal.
                if is_blank {
                    turn.query = open.source(program).query_text(&runner.machine.memory.terms);
                }
            }
            let is_interrupted = current.search(runner, count, listener).is_break();
            // A replay must stop where the search has stopped now.
            let steps = runner.machine.memory.steps - current.start.0;
            turn.limits.max_steps =
                if is_interrupted { steps.saturating_sub(1) } else { self.limits.max_steps };
            _ = current.outlet.pass_on(runner.machine.world.written(), listener);
        });
    }

    pub fn close(&mut self) {
        let open = std::mem::take(&mut self.current).open;
        self.is_first &= open.is_none();
        self.loaded.with_dependent_mut(|_, started| {
            open.zip(started.as_mut()).into_iter().for_each(|(open, runner)| open.close(&mut runner.machine));
        });
    }

    pub fn status(&self) -> Status {
        match (&self.current.open, self.runner()) {
            (Some(open), _) => open.status(),
            (None, Some(runner)) if runner.unfinished().is_some() => {
                waiting(runner).unwrap_or(Status::Finished)
            }
            (None, _) if self.loaded.borrow_owner().has_errors() => Status::Finished,
            (None, _) => Status::More,
        }
    }

    pub fn has_effect(&self) -> bool {
        let Some(runner) = self.runner().filter(|_| self.current.open.is_some()) else { return false };
        // The first query has shown the output of the directives, and may have given them their input.
        effects(runner) != self.current.start.1
            || self.is_first && !runner.machine.program.directives.is_empty()
    }

    pub fn unread_input(&self) -> &str {
        self.runner().map_or("", |runner| runner.machine.world.input.rest())
    }

    pub fn summary(&self) -> Solution {
        let (program, terms) = (self.loaded.borrow_owner(), self.terms());
        let Some(runner) = self.runner() else {
            let solved = if program.has_errors() { Solved::refused(program) } else { Solved::default() };
            return Solution { query: String::new(), ..solved.summary(program, terms) };
        };
        let mut solved = Solved {
            reason: Some("Prolog's evaluation ran, because it was chosen.".into()),
            tests: runner.machine.world.tests.clone(),
            ..Solved::default()
        };
        solved.diagnostics.extend(runner.diagnostics().iter().filter(|_| self.is_first).cloned());
        let Some(open) = &self.current.open else {
            if let Some(cause) = runner.unfinished().filter(|cause| !cause.is_waiting_for_input()) {
                solved.stop(Stopped::Limit, cause.clone());
            }
            return Solution { query: String::new(), ..solved.summary(program, terms) };
        };
        let (source, (stopped, diagnostics)) = (open.source(program), open.findings(&runner.machine));
        solved.stopped = stopped;
        solved.diagnostics.extend(diagnostics);
        if runner.machine.memory.has_failed_occurs_check {
            solved.diagnostics.extend(occurs_check_warning(program, source, terms, open.has_failed()));
        }
        if source.runnable_query().is_none() {
            let refused = Solved::refused(source);
            (solved.stopped, solved.reason) = (refused.stopped, None);
            solved.diagnostics.extend(refused.diagnostics);
        }
        Solution { query: source.query_text(terms), ..solved.summary(program, terms) }
    }

    pub fn check(&self) -> Report {
        self.loaded.borrow_owner().report(self.terms())
    }

    pub fn suited_picture(&self) -> Option<PictureKind> {
        let program = self.loaded.borrow_owner();
        program.suited_picture(self.current.open.as_ref()?.source(program), self.terms())
    }

    pub fn sources(&self) -> Vec<&Source> {
        let program = self.loaded.borrow_owner();
        let asked = self.current.open.as_ref().map_or(program, |open| open.source(program));
        let files = program.sources.texts().filter(|source| source.name != Input::QUERY);
        files.chain(asked.sources.texts().filter(|source| source.name == Input::QUERY)).collect()
    }

    pub fn database(&mut self, turn: &Turn, most_clauses: usize) -> Vec<DynamicPredicate> {
        if self.runner().is_none() {
            self.prepare(turn, &mut |_| ());
        }
        self.loaded.with_dependent_mut(|_, started| {
            started
                .as_mut()
                .map_or_else(Vec::new, |runner| dynamic::predicates(&mut runner.machine, most_clauses))
        })
    }
}

impl Current {
    /// Passes on up to `count` answers, each after the output that came before it.
    fn search(&mut self, runner: &mut Runner, count: u32, listener: Listener) -> ControlFlow<()> {
        let (machine, mut answers) = (&mut runner.machine, 0);
        let mut next_report = machine.memory.steps + PROGRESS_EVERY;
        // The loop ends because each pause checks the limits.
        while let Some(open) = self.open.as_mut().filter(|_| answers < count) {
            let advance = open.advance(machine);
            // An answer that has been found is passed on in any case, since the search would not find it again.
            let after_output = self.outlet.pass_on(machine.world.written(), listener);
            match (advance, &open.source(machine.program).query) {
                (Advance::Answer(found), Some(query)) => {
                    let truth = if found.is_undefined { Truth::Undefined } else { Truth::True };
                    let (values, printer) =
                        (machine.memory.terms.args(found.row), machine.printer(Style::Term));
                    answers += 1;
                    listener(Happening::Answer(Instance {
                        query,
                        values,
                        residual: found.residual,
                        printer,
                        truth,
                    }))?;
                }
                (Advance::Pause, _) => {}
                _ => break,
            }
            after_output?;
            if machine.memory.steps >= next_report {
                next_report = machine.memory.steps + PROGRESS_EVERY;
                let (steps, tables) = (machine.memory.steps - self.start.0, machine.tables.count() as u32);
                let memory = (machine.bytes() >> 20) as u32;
                listener(Happening::Progress(Progress { steps, tables, answers, memory }, None))?;
            }
        }
        ControlFlow::Continue(())
    }
}
