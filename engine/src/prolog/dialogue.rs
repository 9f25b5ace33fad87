//! A query of a conversation. Its search stays open between its answers, and while it waits for input.
//!
//! The query is not part of the program's text. It is read when it is asked, with the operators and flags that
//! earlier queries have left.

use super::attempt::{Attempt, Goal, Wanted, begin, take_rows_so_far, take_solution};
use super::database::Namespace;
use super::error::Stop;
use super::listing::Found;
use super::machine::watch::Policy;
use super::machine::{Event, Machine, Started};
use super::report;
use crate::builtin::Fault;
use crate::document::{Diagnostic, Place, Status, Stopped};
use crate::limit::Limit;
use crate::options::{Evaluation, Input, Limits, Options, Turn};
use crate::program::{Environment, Program, Query};
use crate::syntax::Span;
use crate::term::Term;

/// What a search does next.
pub enum Advance {
    Answer(Found),
    /// It has taken a few thousand steps, and can go on.
    Pause,
    /// It waits for input or has ended, as its `status` says.
    Rest,
}

/// Invariant: the machine runs no other goal until this one is [closed](Self::close).
pub struct OpenQuery {
    /// The query with its diagnostics. It is `None` if the query is the one in the program's text.
    read: Option<Box<Program>>,
    limits: Limits,
    /// The running search. It is `None` after the search has ended, and for a query with an error.
    search: Option<(Started, Term)>,
    attempt: Option<Attempt>,
    /// How many of the answers that were found have been passed on.
    passed: usize,
    status: Status,
    /// What has stopped the search early, with the diagnostic that says why.
    stop: Option<(Stopped, Diagnostic)>,
    has_halted: bool,
}

impl OpenQuery {
    /// Reads a query and starts its search. A blank text stands for the query in the program's text.
    pub fn start(machine: &mut Machine, text: &str, limits: Limits) -> Self {
        let (program, options) =
            (machine.program, Options { limits, evaluation: Evaluation::Prolog, ..Options::default() });
        let read = (!text.trim().is_empty()).then(|| {
            let environment = environment(machine);
            Box::new(program.read_query(text, environment, &options, &mut machine.memory.terms))
        });
        let (status, has_halted) = (Status::Finished, false);
        let mut open =
            Self { read, limits, search: None, attempt: None, passed: 0, status, stop: None, has_halted };
        let Some(term) = open.source(program).runnable_query().map(|query| query.shown) else { return open };
        for own in open.read.iter().flat_map(|read| &read.predicates).filter(|own| own.is_own) {
            machine.claim((own.name, own.arity));
        }
        machine.memory.limits = limits;
        let (span, wanted) = (open.span(program), Wanted::Solutions(usize::MAX));
        machine.query_names = open.source(program).query.as_ref().map(|query| (span, query.names.to_vec()));
        let goal = Goal { term, span, wanted, steps: limits.max_steps };
        let (started, attempt) = begin(machine, goal, &[], Policy::default());
        (open.search, open.attempt, open.status) = (Some((started, term)), Some(attempt), Status::More);
        open
    }

    /// The program whose `query` this is.
    pub fn source<'s>(&'s self, program: &'s Program) -> &'s Program {
        self.read.as_deref().unwrap_or(program)
    }

    fn span(&self, program: &Program) -> Span {
        let stated = program.query.as_ref().filter(|_| self.read.is_none());
        stated.map_or(Span::LATER_QUERY, |query: &Query| query.span)
    }

    pub fn status(&self) -> Status {
        let is_holding =
            self.attempt.as_ref().is_some_and(|attempt| self.passed < attempt.listing.found.len());
        if is_holding { Status::More } else { self.status }
    }

    /// Whether the search has come to its end without an answer.
    pub fn has_failed(&self) -> bool {
        let has_no_answer = self.attempt.as_ref().is_some_and(|attempt| attempt.listing.found.is_empty());
        has_no_answer && self.status == Status::Finished && self.stop.is_none()
    }

    /// Continues the search, also if it has been waiting for input.
    pub fn advance(&mut self, machine: &mut Machine) -> Advance {
        if let Some(found) = self.take_found() {
            return Advance::Answer(found);
        }
        let (Some((started, _)), Some(attempt)) = (self.search, &mut self.attempt) else {
            return Advance::Rest;
        };
        self.status = Status::More;
        match machine.run() {
            Ok(Event::Pause) => return Advance::Pause,
            Ok(Event::Exhausted) => {
                // The machine has closed the goal itself.
                self.search = None;
                self.end(machine, None);
            }
            Ok(Event::Solution) => match take_solution(machine, started, attempt) {
                Ok(()) if machine.choices.height() > started.0 + 1 => {}
                taken => self.end(machine, taken.err()),
            },
            Err(Stop::Fault(Fault::Limit(Limit::AwaitsTerm))) => self.status = Status::AwaitsTerm,
            Err(Stop::Fault(Fault::Limit(Limit::AwaitsText))) => self.status = Status::AwaitsText,
            Err(stop) => self.end(machine, Some(stop)),
        }
        match self.take_found() {
            Some(found) => Advance::Answer(found),
            None if self.status == Status::More => Advance::Pause,
            None => Advance::Rest,
        }
    }

    fn take_found(&mut self) -> Option<Found> {
        let found = *self.attempt.as_ref()?.listing.found.get(self.passed)?;
        self.passed += 1;
        Some(found)
    }

    fn end(&mut self, machine: &mut Machine, stop: Option<Stop>) {
        let span = self.span(machine.program);
        let Some(attempt) = &mut self.attempt else { return };
        if let Some((_, goal)) = self.search.filter(|_| stop.is_some()) {
            take_rows_so_far(machine, goal, attempt);
        }
        self.has_halted = matches!(stop, Some(Stop::Halt));
        self.status = if self.has_halted { Status::Halted } else { Status::Finished };
        if let Some((started, _)) = self.search.take() {
            machine.close(started);
        }
        machine.memory.limits = self.limits;
        let stop = stop.filter(|_| !self.has_halted).or(attempt.undecided.take());
        self.stop = stop.map(|stop| report::stopped(machine, stop, span));
    }

    /// Why the search has stopped early, if it has, and the diagnostics of the query and of its run so far.
    pub fn findings(&self, machine: &Machine) -> (Option<Stopped>, Vec<Diagnostic>) {
        let mut of_run = report::warnings(machine);
        if self.has_halted && self.passed == 0 {
            of_run.push(report::halted(machine));
        }
        let (stopped, cause) = self.stop.clone().unzip();
        of_run.extend(cause);
        let Some(read) = &self.read else { return (stopped, of_run) };
        let place = read.query.as_ref().map(|query| read.sources.place(query.span)).unwrap_or_default();
        // The machine does not know the text of the query, nor what the reader has already said about it.
        of_run.retain(|found| {
            found.file != Input::QUERY || read.diagnostics.iter().all(|said| said.message != found.message)
        });
        for found in of_run.iter_mut().filter(|found| found.file == Input::QUERY) {
            Place {
                line: found.line,
                column: found.column,
                end_line: found.end_line,
                end_column: found.end_column,
                ..
            } = place;
        }
        (stopped, [read.diagnostics.clone(), of_run].concat())
    }

    /// Gives up the rest of the search, and makes the machine ready for another query.
    pub fn close(self, machine: &mut Machine) {
        if let Some((started, _)) = self.search {
            machine.close(started);
        }
        machine.world.end_query();
        machine.findings.warnings.clear();
        machine.trim();
    }
}

/// Runs an earlier query again, exactly as far as it went then. Its input has been supplied already.
pub fn replay(machine: &mut Machine, turn: &Turn) {
    let (mut open, mut answers) = (OpenQuery::start(machine, &turn.query, turn.limits), 0);
    // The loop ends because each pause checks the limits.
    while answers < turn.answers {
        match open.advance(machine) {
            Advance::Answer(_) => answers += 1,
            Advance::Pause => {}
            Advance::Rest => break,
        }
    }
    open.close(machine);
}

/// The operators, flags and predicates as the run has left them.
pub fn environment(machine: &Machine) -> Environment {
    let written = machine.program.predicates.iter().filter(|own| own.is_user() && own.is_own);
    let procedures = machine.database.procedures().map(|(_, procedure)| procedure);
    let made = procedures.filter(|own| own.namespace == Namespace::Program && own.is_dynamic);
    let predicates = written.map(|own| (own.name, own.arity)).chain(made.map(|own| (own.name, own.arity)));
    let world = &machine.world;
    Environment {
        operators: world.operators.clone(),
        double_quotes: world.double_quotes,
        predicates: predicates.collect(),
    }
}
