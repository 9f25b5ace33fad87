//! Why a goal neither succeeds nor fails: an exception, which a program can catch, or a stop, which it cannot.

use super::memory::{Cell, Memory, Record};
use crate::builtin::{Fault, RunError};
use crate::limit::Limit;
use crate::program::Indicator;
use crate::syntax::{Printer, shortened};
use crate::term::{Term, atom};

pub type Raised<T> = Result<T, Box<Raise>>;

pub enum Raise {
    /// The first argument of `error/2`: its name, some atoms, and the term that caused the error, if there is one.
    Error(&'static str, Vec<&'static str>, Option<Cell>),
    Ball(Cell),
    Stop(Stop),
}

/// What ends a run early.
#[derive(Clone, Debug)]
pub enum Stop {
    Fault(Fault),
    Uncaught(Record),
    /// The well-founded evaluation has reached a procedural construct.
    Procedural,
    /// The program has called `halt`.
    Halt,
    /// An answer depends on something that still waits, where it must not. The string is that goal.
    Undecided(String),
    /// A trial can prove nothing, or there is a side effect under a mended table. This names the
    /// innermost mended predicate that is running, if there is one.
    Unmendable(Option<Indicator>),
    /// It has been proved that Prolog's search would never end.
    Endless,
}

impl From<Stop> for Box<Raise> {
    fn from(stop: Stop) -> Self {
        Self::new(Raise::Stop(stop))
    }
}

impl From<Fault> for Box<Raise> {
    fn from(fault: Fault) -> Self {
        Stop::Fault(fault).into()
    }
}

impl From<Limit> for Box<Raise> {
    #[cold]
    fn from(limit: Limit) -> Self {
        Fault::Limit(limit).into()
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Fault(limit.into())
    }
}

#[cold]
pub fn error(name: &'static str, words: &[&'static str], culprit: Option<Cell>) -> Box<Raise> {
    Box::new(Raise::Error(name, words.to_vec(), culprit))
}

pub fn unbound() -> Box<Raise> {
    error("instantiation_error", &[], None)
}

/// A type error for a resolved term, or an instantiation error if it is a variable.
pub fn expected(kind: &'static str, culprit: Cell) -> Box<Raise> {
    if culprit.is_reference() { unbound() } else { error("type_error", &[kind], Some(culprit)) }
}

pub fn domain(kind: &'static str, culprit: Cell) -> Box<Raise> {
    error("domain_error", &[kind], Some(culprit))
}

/// Builds the term `name/arity`.
pub fn indicator(memory: &mut Memory, name: Term, arity: u32) -> Cell {
    memory.named("/", &[Cell::constant(name), Cell::index(arity as usize)])
}

/// The error to show to the user for an exception that nothing has caught.
pub fn uncaught(printer: Printer, ball: Term) -> Fault {
    Fault::Error(Box::new(described(printer, ball).unwrap_or_else(|| {
        let ball = shortened(&Printer { max_length: 80, ..printer }.text(ball));
        let message = format!("nothing catches the exception `{ball}`");
        RunError::new("uncaught-exception", message, "put the goal in `catch/3`")
    })))
}

/// Puts an exception into words, if it is an error term of a known kind.
pub fn described(printer: Printer, ball: Term) -> Option<RunError> {
    let terms = printer.terms;
    let show = |term| shortened(&Printer { max_length: 80, ..printer }.text(term));
    let word = |term| terms.text(term).replace('_', " ");
    let formal = match terms.parts(ball) {
        (name, &[formal, _]) if terms.text(name) == "error" => formal,
        _ => atom::NIL,
    };
    let (name, args) = terms.parts(formal);
    // The library may say more about an error in the second argument of its `context/2`.
    let reason = terms.args(ball).get(1).and_then(|&context| terms.args(context).get(1));
    let reason = reason.map_or("", |&reason| terms.text(reason));
    let (code, message, hint) = match (terms.text(name), args) {
        ("instantiation_error", []) if reason == "infinite_domain" => (
            "unbound-argument",
            "a variable has no finite domain".into(),
            "give each variable a least and a greatest value first, with `in` or `ins`",
        ),
        ("instantiation_error", []) => {
            ("unbound-argument", "an argument is unbound".into(), "give it a value in an earlier goal")
        }
        ("type_error", &[kind, _]) if terms.text(kind) == "free_of_attvar" && !reason.is_empty() => {
            let hint =
                "a table cannot keep a constraint; post it after the call, or label its variables first";
            let message: String = reason.chars().take(300).collect();
            return Some(RunError {
                names_literal: true,
                ..RunError::new("constraint-in-table", message, hint)
            });
        }
        ("type_error", &[_, culprit]) if reason == "constrained" => (
            "wrong-type",
            format!("a variable with a constraint must be an integer, and cannot be `{}`", show(culprit)),
            "use numbers for the values, and translate them to names after the labeling",
        ),
        ("domain_error", &[kind, culprit]) if terms.text(kind) == "clpfd_expression" => (
            "wrong-type",
            format!("`{}` is not an expression over integers", show(culprit)),
            "a constraint has integers, variables and `+ - * // div mod rem ^ abs min max`, but no float and no `/`",
        ),
        ("domain_error", &[kind, culprit]) if terms.text(kind) == "clpfd_domain" => (
            "wrong-type",
            format!("`{}` is not a domain", show(culprit)),
            "write a domain as `1..9`, `0..sup` or `1 \\/ 3 \\/ 5..7`; a list of values is not a domain",
        ),
        ("type_error", &[kind, culprit]) if terms.text(kind) == "evaluable" => (
            "wrong-type",
            format!("`{}` is not a number or an arithmetic function", show(culprit)),
            "to compare terms that are not numbers, use `=`, `\\=` or `@<`",
        ),
        ("type_error", &[kind, culprit]) => (
            "wrong-type",
            format!("`{}` is not of the type `{}`", show(culprit), show(kind)),
            "check the order of the arguments",
        ),
        ("domain_error", &[kind, culprit]) if terms.text(kind).ends_with("_option") => (
            "unsupported",
            format!("the option `{}` is not available here", show(culprit)),
            "check its spelling, or leave it out",
        ),
        ("domain_error", &[kind, culprit]) => (
            "wrong-type",
            format!("`{}` is outside the domain `{}`", show(culprit), show(kind)),
            "check the value in an earlier goal",
        ),
        ("evaluation_error", &[kind]) => (
            "arithmetic-error",
            match terms.text(kind) {
                "zero_divisor" => "division by zero",
                "float_overflow" => "the result is too large for a float",
                _ => "the result is undefined",
            }
            .into(),
            "exclude this value with a comparison in an earlier goal",
        ),
        ("permission_error", &[action, kind, culprit]) => (
            "no-permission",
            format!("there is no permission to {} the {} `{}`", word(action), word(kind), show(culprit)),
            "to change a predicate of the program, declare it with `:- dynamic`",
        ),
        ("existence_error", &[kind, goal]) if terms.text(kind) == "matching_rule" => {
            let message = format!("no rule with `=>` matches `{}`", show(goal));
            let hint = "such a rule never binds its goal; to fail here, add a last rule with only variables in its head and `fail` as its body";
            let error = RunError::new("no-matching-rule", message, hint);
            return Some(RunError { names_literal: true, ..error });
        }
        ("existence_error", &[kind, culprit]) => (
            "uncaught-exception",
            format!("there is no {} `{}`", word(kind), show(culprit)),
            "check its spelling",
        ),
        ("syntax_error", [_]) => (
            "uncaught-exception",
            "the text cannot be read".into(),
            "check its spelling; each term of the input ends with a full stop",
        ),
        ("format_argument_type", &[letter, culprit]) => (
            "wrong-type",
            format!("`~{}` cannot write `{}`", show(letter), show(culprit)),
            "`~w` writes any term",
        ),
        ("format", &[reason]) => (
            "uncaught-exception",
            format!("the format does not match its arguments: {}", shortened(terms.text(reason))),
            "give a list with one argument for each directive such as `~w`",
        ),
        ("uninstantiation_error", &[culprit]) => (
            "wrong-type",
            format!("`{}` is given where an unbound variable is needed", show(culprit)),
            "give a new variable for this argument",
        ),
        ("assertion_error", &[_, goal]) => (
            "uncaught-exception",
            format!(
                "the assertion `{}` does not hold",
                show(terms.args(goal).last().copied().unwrap_or(goal))
            ),
            "ask its goal as a query, to see why",
        ),
        _ => return None,
    };
    Some(RunError::new(code, message, hint))
}
