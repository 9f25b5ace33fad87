//! What stops the work on a model.

use crate::builtin::{Fault, RunError};
use crate::document::{Diagnostic, Stopped};
use crate::limit::Limit;
use crate::options::Limits;
use crate::program::Program;
use crate::syntax::Span;
use crate::term::Heap;

/// The steps that are spent on finding out whether there is more than was asked for.
const GLANCE: u64 = 1_000_000;

/// Why the work was stopped, and where.
pub struct Halt {
    pub fault: Fault,
    pub span: Span,
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self { fault: limit.into(), span: Span::default() }
    }
}

impl Halt {
    pub fn error(
        code: &'static str,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Self {
        let error = RunError { names_literal: true, ..RunError::new(code, message, hint) };
        Self { fault: Fault::Error(Box::new(error)), span }
    }

    pub fn stopped(&self) -> Stopped {
        if let Fault::Limit(_) = self.fault { Stopped::Limit } else { Stopped::Error }
    }

    /// Gives a limit this place. An error has a better place already.
    pub fn within(self, span: Span) -> Self {
        if self.stopped() == Stopped::Limit { Self { span, ..self } } else { self }
    }

    pub fn diagnostic(&self, program: &Program, limits: &Limits) -> Diagnostic {
        program.fault_diagnostic(&self.fault, self.span, "", limits)
    }
}

/// Does work that nobody has asked for, such as the search for one more model. It gets few steps, and a limit or
/// an error in it gives `None`.
pub fn glance(heap: &mut Heap, work: &mut dyn FnMut(&mut Heap) -> Result<bool, Halt>) -> Option<bool> {
    let most = heap.limits.max_steps;
    heap.limits.max_steps = most.min(heap.steps.saturating_mul(2).saturating_add(GLANCE));
    let outcome = work(heap);
    heap.limits.max_steps = most;
    // The work may have passed the limit, which must not stop what the caller does next.
    heap.steps = heap.steps.min(most);
    outcome.ok()
}
