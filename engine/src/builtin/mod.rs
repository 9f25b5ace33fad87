//! The built-in predicates, shared by the tracer and the solver.

mod arithmetic;
mod condition;
mod differ;
pub mod functions;
mod library;
mod lists;
mod names;
mod small;

pub use arithmetic::quickly;
pub use condition::{Condition, holds};
pub use differ::differ;
pub use library::{Host, Library, Obstacle, Solution};
pub use names::{Builtin, Comparison, TypeTest};
pub use small::Operation;

use crate::limit::Limit;
use crate::syntax::Span;
use crate::term::{Heap, Number, Term, Value, View, atom};

/// Why a literal has no plain outcome.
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
    /// The message names the literal, which a diagnostic then need not quote.
    pub names_literal: bool,
    /// Where it happened, if that is somewhere under the literal.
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
        let message = format!("{construct} is procedural, and so outside the well-founded semantics");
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
    /// Succeeds, and may again once its bindings are undone.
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

/// Where a built-in with several solutions goes on: how many it has passed, and the rest of the
/// list that it is walking.
#[derive(Clone, Copy, Debug)]
pub struct Retry {
    count: u32,
    rest: Value,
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
                host.meet(Obstacle::Inequation);
                Fault::Flounder
            })?,
            Self::Is => {
                let value = arithmetic::evaluate_to_term(heap, heap.arg(goal, 1))
                    .inspect_err(|fault| host.note(fault))?;
                heap.unify(heap.arg(goal, 0), Value::ground(value))?
            }
            Self::Arithmetic(test) => {
                let order = arithmetic::compare(heap, heap.arg(goal, 0), heap.arg(goal, 1));
                test.holds(order.inspect_err(|fault| host.note(fault))?)
            }
            Self::Order(test) => test.holds(heap.compare(heap.arg(goal, 0), heap.arg(goal, 1))?),
            Self::Compare => {
                let order = heap.compare(heap.arg(goal, 1), heap.arg(goal, 2))?;
                let sign = heap.terms.atom(["<", "=", ">"][(order as i8 + 1) as usize]);
                heap.unify(heap.arg(goal, 0), Value::ground(sign))?
            }
            Self::Type(test) => has_type(heap, heap.arg(goal, 0), test)?,
            Self::Between => return between(heap, goal, retry),
            Self::Length => return lists::length(heap, goal, retry),
            Self::Member => return Ok(lists::member(heap, goal, retry)?),
            Self::Append => return Ok(lists::append(heap, goal, retry)?),
            Self::Library | Self::Procedure => {
                return host.call(heap, goal, self == Self::Procedure, retry);
            }
        };
        Ok(holds.into())
    }

    /// Whether it has at most one solution, raises no error, and cannot fail for want of a binding.
    pub fn is_tame(self) -> bool {
        matches!(self, Self::True | Self::Fail | Self::Unify | Self::NotUnify(_) | Self::Dif)
    }
}

fn has_type(heap: &mut Heap, value: Value, test: TypeTest) -> Result<bool, Limit> {
    let view = heap.terms.view(value.term);
    Ok(match test {
        TypeTest::Var => matches!(view, View::Var(_)),
        TypeTest::Nonvar => !matches!(view, View::Var(_)),
        TypeTest::Atom => matches!(view, View::Atom(_)),
        TypeTest::Number => matches!(view, View::Small(_) | View::Big(_) | View::Float(_)),
        TypeTest::Integer => matches!(view, View::Small(_) | View::Big(_)),
        TypeTest::Float => matches!(view, View::Float(_)),
        TypeTest::String => matches!(view, View::String(_)),
        TypeTest::Atomic => !matches!(view, View::Var(_) | View::Compound(..)),
        TypeTest::Compound => value.term.is_compound(),
        TypeTest::Callable => heap.terms.is_callable(value.term),
        TypeTest::List => lists::walk(heap, value, |_| ()).term == atom::NIL,
        TypeTest::Ground => heap.is_ground(value)?,
    })
}

fn integer(heap: &Heap, term: Term, role: &str) -> Result<Number, Fault> {
    match Number::of(heap.terms.view(term)) {
        Some(number) if !number.is_float() => Ok(number),
        _ if term.as_var().is_some() => Err(Fault::error(
            "unbound-argument",
            format!("{role} is unbound"),
            "bind it in an earlier literal",
        )),
        _ => Err(Fault::error(
            "wrong-type",
            format!("{role} is not an integer"),
            "check the order of the arguments",
        )),
    }
}

fn between(heap: &mut Heap, goal: Value, retry: Option<Retry>) -> Result<Outcome, Fault> {
    let low = integer(heap, heap.arg(goal, 0).term, "the lower bound")?;
    let high = match heap.arg(goal, 1).term {
        atom::INF | atom::INFINITE => None,
        term => Some(integer(heap, term, "the upper bound")?),
    };
    let within = |number: &Number| high.as_ref().is_none_or(|high| number.compare(high).is_le());
    let target = heap.arg(goal, 2);
    let Some(cell) = target.as_cell() else {
        let number = integer(heap, target.term, "the third argument")?;
        return Ok((low.compare(&number).is_le() && within(&number)).into());
    };
    let count = retry.map_or(0, |retry| retry.count);
    let number = low.add(&Number::Small(count.into()));
    if !within(&number) {
        return Ok(Outcome::Fails);
    }
    heap.steps += number.words();
    let term = number.into_term(heap.terms);
    heap.bind(cell, Value::ground(term));
    Ok(Outcome::More(Retry { count: count.checked_add(1).ok_or(Limit::Steps)?, rest: target }))
}
