//! The pure built-in predicates.
//!
//! | file | job |
//! |---|---|
//! | `names` | which predicates are built in |
//! | `inspect`, `arithmetic`, `functions`, `mistake` | their definitions, which all evaluators share |
//! | this file, `lists`, `differ`, `condition` | how the solver and the tracer call them and backtrack into them |
//! | `small` | fast paths for small integers |
//! | `library` | the way from the solver and the tracer to all other predicates |

pub mod arithmetic;
mod condition;
mod differ;
pub mod functions;
pub mod inspect;
mod library;
mod lists;
mod mistake;
mod names;
mod small;

pub use condition::{Condition, holds};
pub use differ::differ;
pub use library::{Host, Library, Obstacle, Solution};
pub use mistake::{Checked, Mistake};
pub use names::{Builtin, Comparison, TypeTest};
pub use small::{Operation, quickly};

use crate::limit::Limit;
use crate::syntax::Span;
use crate::term::{Heap, Number, Value, atom};

/// Why a literal neither succeeds nor fails.
#[derive(Clone, Debug)]
pub enum Fault {
    Limit(Limit),
    Flounder,
    Error(Box<RunError>),
}

#[derive(Clone, Debug)]
pub struct RunError {
    pub code: &'static str,
    pub message: String,
    pub hint: String,
    /// Whether the message names the literal. If it does, a diagnostic need not quote the literal.
    pub names_literal: bool,
    /// The place of the error, if it is in a clause that the literal has called.
    pub span: Option<Span>,
    /// What the evaluator has met, if the Prolog machine would not raise this error.
    pub obstacle: Option<Obstacle>,
}

impl RunError {
    pub fn new(code: &'static str, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            hint: hint.into(),
            names_literal: false,
            span: None,
            obstacle: None,
        }
    }

    /// For a construct that is not run here, which the message names.
    pub fn unsupported(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { names_literal: true, ..Self::new("unsupported", message, hint) }
    }

    /// For a construct that only Prolog's evaluation runs.
    pub fn procedural(construct: &str) -> Self {
        let message =
            format!("{construct} is procedural, so it has no meaning in the well-founded semantics");
        Self::unsupported(message, "the evaluations `auto` and `prolog` run it as Prolog does")
    }
}

impl Fault {
    pub fn error(code: &'static str, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::Error(Box::new(RunError::new(code, message, hint)))
    }
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

pub enum Outcome {
    Fails,
    Succeeds,
    /// The goal succeeds, and may have another solution once its bindings are undone.
    More(Retry),
    /// As `More`, but the solution is neither true nor false.
    Undefined(Retry),
}

impl From<bool> for Outcome {
    #[inline]
    fn from(holds: bool) -> Self {
        if holds { Self::Succeeds } else { Self::Fails }
    }
}

/// Where a built-in with several solutions continues: how many it has passed, and the rest of the
/// list that it is walking. If the library runs the goal, `rest` is the goal itself.
#[derive(Clone, Copy, Debug)]
pub struct Retry {
    count: u32,
    rest: Value,
}

impl Retry {
    fn is_of_library(self, goal: Value) -> bool {
        self.rest == goal
    }
}

impl Builtin {
    /// Finds the first solution of `goal`, or with `retry` the next.
    #[inline]
    pub fn call(
        self,
        heap: &mut Heap,
        host: &mut Host,
        goal: Value,
        retry: Option<Retry>,
    ) -> Result<Outcome, Fault> {
        let holds = match self {
            Self::True => true,
            Self::Fail => false,
            Self::Unify => heap.unify(heap.arg(goal, 0), heap.arg(goal, 1))?,
            Self::NotUnify(locals) => differ(heap, goal, locals)?.ok_or(Fault::Flounder)?,
            Self::Dif => differ(heap, goal, atom::NIL)?.ok_or_else(|| {
                // It would have to wait beyond its own body.
                heap.needs_machine = true;
                Fault::Flounder
            })?,
            Self::Is => {
                let value = arithmetic::evaluate(heap, heap.arg(goal, 1), None);
                let value = host.checked(value, heap)?;
                unify_number(heap, heap.arg(goal, 0), value)?
            }
            Self::Arithmetic(test) => {
                let order = arithmetic::compare(heap, heap.arg(goal, 0), heap.arg(goal, 1), None);
                test.holds(host.checked(order, heap)?)
            }
            Self::Order(test) => inspect::is_in_order(heap, test, heap.arg(goal, 0), heap.arg(goal, 1))?,
            Self::Compare => {
                let args = [0, 1, 2].map(|at| heap.arg(goal, at));
                let sign = host.checked(inspect::sign_of_order(heap, args), heap)?;
                heap.unify(args[0], Value::ground(sign))?
            }
            Self::Type(test) => inspect::has_type(heap, heap.arg(goal, 0), test)?,
            Self::Between => return host.checked(between(heap, goal, retry), heap),
            Self::Length => return host.checked(lists::length(heap, goal, retry), heap),
            Self::Member | Self::Append => {
                let fast_path = if self == Self::Member { lists::member } else { lists::append };
                return fast_path(heap, goal, retry)?.map_or_else(|| host.call(heap, goal, false, retry), Ok);
            }
            Self::Library | Self::Procedure => {
                return host.call(heap, goal, self == Self::Procedure, retry);
            }
        };
        Ok(holds.into())
    }

    /// Whether the built-in has at most one solution, raises no error, and never fails only because an
    /// argument is unbound.
    pub fn is_tame(self) -> bool {
        matches!(self, Self::True | Self::Fail | Self::Unify | Self::NotUnify(_) | Self::Dif)
    }
}

#[inline]
fn unify_number(heap: &mut Heap, target: Value, number: Number) -> Result<bool, Limit> {
    heap.steps += number.steps_to_copy();
    let term = number.into_term(heap.terms);
    heap.unify(target, Value::ground(term))
}

fn between<'a>(heap: &mut Heap<'a>, goal: Value, retry: Option<Retry>) -> Checked<Outcome, Heap<'a>> {
    let (range, target) =
        (inspect::Range::new(heap, heap.arg(goal, 0), heap.arg(goal, 1))?, heap.arg(goal, 2));
    if target.as_cell().is_none() {
        return Ok(range.admits(heap, target)?.into());
    }
    let count = retry.map_or(0, |retry| retry.count);
    let number = range.low.add(&Number::Small(count.into()));
    if !range.reaches(&number) {
        return Ok(Outcome::Fails);
    }
    unify_number(heap, target, number)?;
    Ok(Outcome::More(Retry { count: count.checked_add(1).ok_or(Limit::Steps)?, rest: target }))
}
