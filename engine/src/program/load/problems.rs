//! The errors and warnings of loading.

use super::Loaded;
use crate::document::Diagnostic;
use crate::sorting::sort_by_rank;
use crate::syntax::{Problem, Sources};
use crate::wording::grouped;

/// Past this many errors, or this many warnings, the rest go unreported.
pub const MAX_PROBLEMS: usize = 1000;

/// Errors and warnings have separate limits, so that many warnings cannot hide an error.
#[derive(Default)]
pub struct Problems {
    errors: Vec<Problem>,
    warnings: Vec<Problem>,
}

impl Problems {
    pub fn add(&mut self, problem: Problem) {
        let kind = if problem.is_error() { &mut self.errors } else { &mut self.warnings };
        if kind.len() < MAX_PROBLEMS {
            kind.push(problem);
        }
    }

    pub fn extend(&mut self, problems: impl IntoIterator<Item = Problem>) {
        problems.into_iter().for_each(|problem| self.add(problem));
    }

    pub fn warnings(&mut self) -> &mut Vec<Problem> {
        &mut self.warnings
    }

    /// Returns the value of a result. If the result is a problem, adds it and returns `None`.
    pub fn note<T>(&mut self, result: Loaded<T>) -> Option<T> {
        result.map_err(|problem| self.add(*problem)).ok()
    }

    /// Whether the limit on errors is reached, so that reading can stop.
    pub fn has_too_many_errors(&self) -> bool {
        self.errors.len() >= MAX_PROBLEMS
    }

    /// All problems as diagnostics, in the order of the text.
    pub fn into_diagnostics(self, sources: &Sources) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for (kind, name) in [(self.errors, "errors"), (self.warnings, "warnings")] {
            let overflow = kind.get(MAX_PROBLEMS - 1).map(|last| {
                let message = format!("only the first {} {name} are listed", grouped(MAX_PROBLEMS as u64));
                Problem::warning("too-many-messages", last.span, message, "fix these, then check again")
            });
            all.extend(kind);
            all.extend(overflow);
        }
        sort_by_rank(&mut all, |problem| sources.written(problem.span).start.into());
        all.into_iter().map(|problem| sources.diagnostic(problem)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Span;

    #[test]
    fn warnings_past_the_cap_hide_no_error() {
        let (mut problems, at) = (Problems::default(), |start| Span { start, end: start });
        problems.extend((0..2000).map(|number| Problem::warning("warning", at(number + 1), "", "")));
        problems.add(Problem::error("error", at(0), "", ""));
        assert!(!problems.has_too_many_errors());
        let codes: Vec<_> =
            problems.into_diagnostics(&Sources::default()).into_iter().map(|found| found.code).collect();
        assert_eq!((codes.len(), &*codes[0], &*codes[1001]), (1002, "error", "too-many-messages"));
    }
}
