//! The interface through which the solver and the tracer call the Prolog machine. They treat it as one more
//! built-in.

use super::{Fault, Mistake, Outcome, Retry};
use crate::document::Diagnostic;
use crate::term::{Heap, Term, Terms, Value};

/// A construct that an evaluator of pure logic cannot run by itself. The variants are ordered from the least
/// serious to the most serious.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    /// A procedural goal, which a tree can show as one step.
    Procedure,
    /// A cut that is not part of a guard, so that a tree must show a whole call as one step.
    Cut,
    /// A change of state, after which no goal can be run on its own.
    Change,
}

#[derive(Clone, Copy)]
pub struct Solution {
    /// A term whose arguments are the values of the goal's variables.
    pub row: Term,
    pub is_undefined: bool,
    pub is_last: bool,
}

pub trait Library {
    /// The solution of a frozen goal that has this index, or `None` if the goal has fewer solutions.
    fn solution(
        &mut self,
        terms: &mut Terms,
        steps: &mut u64,
        goal: Term,
        is_procedural: bool,
        index: usize,
    ) -> Result<Option<Solution>, Fault>;

    /// The most serious obstacle that the goals run by the library have met.
    fn obstacle(&self) -> Option<Obstacle>;

    /// Whether one of its goals has ordered two unbound variables.
    fn has_ordered_variables(&self) -> bool;

    /// Whether the occurs check has made a unification of its latest goal fail.
    fn has_failed_occurs_check(&self) -> bool;

    /// The warnings of the pure goals that the library has run.
    fn warnings(&mut self, terms: &mut Terms) -> Vec<Diagnostic>;

    /// The memory that it keeps between two goals, apart from the terms.
    fn bytes(&self) -> usize;
}

/// What an evaluator lends to the built-ins besides its heap. The default has no library.
#[derive(Default)]
pub struct Host<'a> {
    library: Option<Box<dyn Library + 'a>>,
    /// The most serious obstacle that the run has met.
    pub obstacle: Option<Obstacle>,
}

impl<'a> Host<'a> {
    pub fn new(library: impl Library + 'a) -> Self {
        Self { library: Some(Box::new(library)), obstacle: None }
    }

    pub fn meet(&mut self, obstacle: Obstacle) {
        self.obstacle = self.obstacle.max(Some(obstacle));
    }

    /// Puts the mistake of a built-in into words, and meets the obstacle that has caused it, if any.
    #[inline]
    pub(super) fn checked<T>(
        &mut self,
        result: Result<T, Box<Mistake<Value>>>,
        heap: &Heap,
    ) -> Result<T, Fault> {
        result.map_err(|mistake| {
            let fault = mistake.fault(heap);
            if let Fault::Error(error) = &fault {
                self.obstacle = self.obstacle.max(error.obstacle);
            }
            fault
        })
    }

    pub fn bytes(&self) -> usize {
        self.library.as_ref().map_or(0, |library| library.bytes())
    }

    /// The warnings of the goals that the library has run.
    pub fn warnings(&mut self, terms: &mut Terms) -> Vec<Diagnostic> {
        self.library.as_mut().map(|library| library.warnings(terms)).unwrap_or_default()
    }

    /// Asks the library for the first solution of a goal, or for the next solution if `retry` is given.
    #[inline(never)]
    pub(super) fn call(
        &mut self,
        heap: &mut Heap,
        goal: Value,
        is_procedural: bool,
        retry: Option<Retry>,
    ) -> Result<Outcome, Fault> {
        let (frozen, count) = (heap.variant(goal)?, retry.map_or(0, |retry| retry.count));
        let library = self.library.as_mut().ok_or_else(|| {
            // An evaluator without a library sees no library goal, except those that a fast path declines.
            Fault::error(
                "unbound-argument",
                "the length of a list is not known",
                "bind the list in an earlier goal",
            )
        })?;
        let own_bytes = heap.other_bytes + heap.bytes() - heap.terms.bytes();
        let found = heap.terms.lend(own_bytes, |terms| {
            library.solution(terms, &mut heap.steps, frozen, is_procedural, count as usize)
        });
        self.obstacle = self.obstacle.max(library.obstacle());
        // A floundering ends the whole search of the goal, so solutions may be missing.
        heap.needs_machine |= library.has_ordered_variables() || matches!(found, Err(Fault::Flounder));
        heap.has_failed_occurs_check |= library.has_failed_occurs_check();
        let Some(Solution { row, is_undefined, is_last }) = found? else { return Ok(Outcome::Fails) };
        let (frame, row) = (heap.push_renamed(), heap.terms.args(row).to_vec());
        heap.bind_row(frame, &row);
        let retry = Retry { count: count + 1, rest: goal };
        Ok(match (is_undefined, is_last) {
            (true, _) => Outcome::Undefined(retry),
            (false, true) => Outcome::Succeeds,
            (false, false) => Outcome::More(retry),
        })
    }
}
