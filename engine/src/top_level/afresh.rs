//! A conversation outside Prolog's evaluation. Each query starts from the program's text.
//!
//! The solver cannot be stopped and continued. So a search is given a limit on answers, and is run again from its
//! start when more answers are wanted, or when more input has come. The answers that were passed on are remembered,
//! because a longer search may list them in another order.

use rustc_hash::FxHashSet;

use super::{Happening, Listener, Outlet};
use crate::answers::Solved;
use crate::document::{Solution, Status};
use crate::limit::LimitName;
use crate::options::{Input, Options, Source, Turn};
use crate::session::Session;
use crate::syntax::{Problem, Style};
use crate::term::Term;

/// How much the limit on answers grows when a search has reached it without the answers that are wanted.
const GROWTH: u32 = 4;

pub struct Afresh {
    input: Input,
    options: Options,
    /// The program with the current query, once that has been read.
    session: Option<Session>,
    search: Search,
}

#[derive(Default)]
struct Search {
    /// The latest result.
    solved: Option<Solved>,
    /// The index of its first answer that has not been looked at.
    next: usize,
    /// The answers of earlier results that have been passed on, each as its values and its residual.
    passed: FxHashSet<Vec<Term>>,
    /// The limit on answers that the latest result had.
    most_answers: u32,
    outlet: Outlet,
}

impl Afresh {
    pub fn new(input: Input, options: &Options) -> Self {
        Self { input, options: *options, session: None, search: Search::default() }
    }

    pub fn close(&mut self) {
        (self.session, self.search) = Default::default();
    }

    pub fn session(&mut self, turn: &Turn) -> &mut Session {
        self.session.get_or_insert_with(|| {
            let query = Some(turn.query.clone()).filter(|query| !query.trim().is_empty());
            Session::new(
                Input { query: query.or(self.input.query.clone()), ..self.input.clone() },
                &self.options,
            )
        })
    }

    /// Whether a result has stopped at the limit on answers that was set here, which is below the user's.
    fn is_partial(&self, solved: &Solved) -> bool {
        solved.has_spent(LimitName::Answers) && self.search.most_answers < self.options.limits.max_answers
    }

    pub fn status(&self) -> Status {
        match &self.search.solved {
            Some(solved) if self.search.next == solved.len() && !self.is_partial(solved) => {
                let cause = solved.diagnostics.last().filter(|_| solved.is_waiting());
                cause.and_then(|cause| cause.awaited()).unwrap_or(Status::Finished)
            }
            _ => Status::More,
        }
    }

    pub fn run(&mut self, turn: &Turn, mut count: u32, listener: Listener) {
        let input = &self.session(turn).program.input;
        let has_new_input = (input.text.len(), input.is_open) != (turn.input.len(), turn.waits_for_input);
        if self.search.solved.is_none() || has_new_input && self.status().is_waiting() {
            self.solve(turn, listener);
        }
        // The loop ends because each round passes an answer, or raises the limit on answers.
        while count > 0 && self.status() == Status::More {
            let (Some(session), Some(solved)) = (&self.session, &self.search.solved) else { return };
            let Some(query) = session.program.query.as_ref().filter(|_| self.search.next < solved.len())
            else {
                self.search.most_answers = self.search.most_answers.saturating_mul(GROWTH);
                self.solve(turn, listener);
                continue;
            };
            let answer = solved.instance(
                query,
                session.program.printer(&session.terms, Style::Term),
                self.search.next,
            );
            self.search.next += 1;
            if !self.search.passed.contains(&[answer.values, &[answer.residual]].concat()) {
                count -= 1;
                if listener(Happening::Answer(answer)).is_break() {
                    return;
                }
            }
        }
    }

    /// Searches from the start, for at least as many answers as have been asked for.
    fn solve(&mut self, turn: &Turn, listener: Listener) {
        let (Some(session), search) = (&mut self.session, &mut self.search) else { return };
        if let Some((earlier, query)) = search.solved.take().zip(session.program.query.as_ref()) {
            search.passed.extend(
                (0..search.next)
                    .map(|index| [earlier.row(query, index), &[earlier.residual(index)]].concat()),
            );
        }
        search.most_answers =
            search.most_answers.max(turn.answers).max(1).min(self.options.limits.max_answers);
        session.options.limits.max_answers = search.most_answers;
        (session.program.input.text, session.program.input.is_open) =
            (turn.input.clone().into(), turn.waits_for_input);
        let solved = session
            .solve_watched(&mut |progress, so_far| _ = listener(Happening::Progress(progress, Some(so_far))));
        _ = search.outlet.pass_on(solved.output(), listener);
        (search.solved, search.next) = (Some(solved), 0);
    }

    pub fn summary(&mut self, turn: &Turn) -> Solution {
        let (status, none) = (self.status(), Solved::default());
        self.session(turn);
        let (Some(session), solved) = (&self.session, self.search.solved.as_ref().unwrap_or(&none)) else {
            unreachable!("the program has just been read")
        };
        let mut summary = session.summary(solved);
        // What stops the search is told only when the answers before it have been passed on.
        if status != Status::Finished && summary.stopped.take().is_some() {
            summary.diagnostics.pop();
        }
        if let Some(query) = session.program.query.as_ref().filter(|_| solved.has_changed_program) {
            let message =
                "this query changes the database, but the next query starts from the program's text again";
            let hint =
                "changes are kept only if the evaluation `prolog` is chosen for the whole conversation";
            let warning = Problem::warning("changes-not-kept", query.span, message, hint);
            let at = summary.diagnostics.len() - usize::from(summary.stopped.is_some());
            summary.diagnostics.insert(at, session.program.sources.diagnostic(warning));
        }
        summary
    }

    pub fn sources(&self) -> Vec<&Source> {
        self.session.iter().flat_map(Session::sources).collect()
    }
}
