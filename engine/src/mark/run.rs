//! One run of a goal, as far as marking needs to know it.

use super::{Difference, HELPERS, Mark};
use crate::answers::Solved;
use crate::document::{Diagnostic, Severity, Solution, Stopped, Verdict};
use crate::options::{Input, Options};
use crate::program::{Ban, Forbidden};
use crate::session::Session;

/// Each answer with its canonical text. That text uses no operators, since a program may declare its own.
pub type Answers = Vec<(String, Difference)>;

pub struct Run {
    session: Session,
    solved: Solved,
    summary: Solution,
}

impl Run {
    /// If `is_in_order` is set, the answers are Prolog's, in Prolog's order and with all repeats.
    pub fn new(input: Input, options: &Options, ban: Ban, is_in_order: bool) -> Self {
        let mut session = Session::with_ban(input, options, ban);
        let solved = if is_in_order { session.solve_in_order() } else { session.solve(&mut |_| ()) };
        Self { summary: session.summary(&solved), session, solved }
    }

    pub fn verdict(&self) -> Verdict {
        self.summary.verdict
    }

    /// All the answers, or the reason why some may be missing.
    pub fn answers(&self) -> Result<Answers, String> {
        let Self { session, solved, .. } = self;
        let answer = |index| {
            let mut goal = String::new();
            session.write_goal(solved, index, &mut goal);
            let residual =
                solved.has_residual(index).then(|| session.answer(solved, index)?.residual).flatten();
            residual.iter().flatten().for_each(|waiting| goal.extend([", ", waiting]));
            (session.canonical_goal(solved, index), Difference { goal, truth: solved.truth(index) })
        };
        self.obstacle().map_or_else(|| Ok((0..solved.len()).map(answer).collect()), Err)
    }

    pub fn diagnostic(&self, code: &str) -> Option<&Diagnostic> {
        self.summary.diagnostics.iter().find(|found| found.code == code)
    }

    /// The diagnostic of the error or the limit that has stopped the run.
    fn cause(&self) -> Option<&Diagnostic> {
        let is_cause = |found: &&Diagnostic| found.severity == Severity::Error || found.is_limit();
        let mut causes = self.summary.diagnostics.iter().filter(is_cause);
        match self.summary.stopped? {
            Stopped::Floundered => None,
            // A directive that has reached a limit has left a warning, which may come before the cause.
            Stopped::Error => causes.find(|found| found.severity == Severity::Error),
            Stopped::Limit => causes.next(),
        }
    }

    /// The forbidden predicate whose call has stopped the run, if there is one.
    pub fn forbidden_call(&self) -> Option<&Forbidden> {
        let cause = self.cause().filter(|cause| cause.code == Ban::CODE)?;
        self.session
            .program
            .ban
            .predicates
            .iter()
            .find(|forbidden| cause.message.ends_with(&forbidden.message()))
    }

    /// What has stopped the run, if anything has.
    pub fn obstacle(&self) -> Option<String> {
        let stopped = self.summary.stopped?;
        let Some(cause @ Diagnostic { message, line, .. }) = self.cause() else {
            return Some(
                "the run cannot decide a negation that has an unbound variable (it flounders)".into(),
            );
        };
        if let Some(Forbidden { name, arity, .. }) = self.forbidden_call() {
            // For a goal that is built at run time, the place is only that of the latest goal of the text.
            let is_shown =
                cause.file == Input::PROGRAM && self.line_of(cause).is_some_and(|text| text.contains(name));
            let caller = if is_shown { format!("line {line}") } else { "the run".into() };
            return Some(format!("{caller} calls the library's `{name}/{arity}`, which is forbidden"));
        }
        Some(match &*cause.file {
            _ if stopped == Stopped::Limit => format!("the run does not finish: {message}"),
            Input::QUERY => format!("there is an error in the goal: {message}"),
            HELPERS => format!("there is an error in line {line} of the hidden clauses: {message}"),
            _ => format!("there is an error in line {line}: {message}"),
        })
    }

    fn line_of(&self, found: &Diagnostic) -> Option<&str> {
        let source = self.session.sources().find(|source| source.name == found.file)?;
        source.text.lines().nth(found.line as usize - 1)
    }

    /// Copies the verdict and any forbidden call into a mark.
    pub fn describe(&self, mark: &mut Mark) {
        mark.actual = self.verdict();
        mark.forbidden = self.forbidden_call().map(|Forbidden { name, arity, .. }| format!("{name}/{arity}"));
    }
}
