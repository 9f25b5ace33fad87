//! The ways in which a built-in can be called wrongly. Each built-in finds its mistakes once, for all
//! evaluators. The solver puts a mistake into words, and the Prolog machine throws it as an exception.

use super::Fault;
use super::functions::Mishap;
use crate::limit::Limit;
use crate::term::{Heap, Kind, Number, Term, Value, Workspace};

/// `R` is a reference to the term at fault, which may be an unbound variable.
#[derive(Debug)]
pub enum Mistake<R> {
    /// The text says what the argument is for, such as "the length".
    NotInteger(&'static str, R),
    NegativeLength(R),
    NotList(R),
    /// The first argument of `compare/3` is not `<`, `=` or `>`.
    NotOrder(R),
    /// An expression contains a variable or `[]`.
    NotEvaluable(R),
    /// An expression contains a string or a list whose length is not 1.
    NotSingle(R),
    /// An expression contains a list whose one item is not a character or a character code.
    NotCharacter(R),
    /// The function with this name has no value for these operands.
    Function(Mishap, Term, Vec<Number>),
    Limit(Limit),
}

/// The mistake is boxed, so that a result without one stays small.
pub type Checked<T, W> = Result<T, Box<Mistake<<W as Workspace>::Ref>>>;

impl<R> From<Limit> for Box<Mistake<R>> {
    #[cold]
    fn from(limit: Limit) -> Self {
        Self::new(Mistake::Limit(limit))
    }
}

impl Mistake<Value> {
    #[cold]
    pub(super) fn fault(self, heap: &Heap) -> Fault {
        const ARGUMENTS: &str = "check the order of the arguments";
        let wrong = |message: &str, hint| Fault::error("wrong-type", message, hint);
        match self {
            Self::NotInteger(role, culprit) if culprit.as_cell().is_some() => Fault::error(
                "unbound-argument",
                format!("{role} is unbound"),
                "give it a value in an earlier goal",
            ),
            Self::NotInteger(role, _) => wrong(&format!("{role} is not an integer"), ARGUMENTS),
            Self::NegativeLength(_) => wrong("the length is negative", "check the value in an earlier goal"),
            Self::NotList(_) => wrong("the first argument is not a list", "a list ends in `[]`"),
            Self::NotOrder(_) => wrong("the first argument is not `<`, `=` or `>`", ARGUMENTS),
            Self::NotEvaluable(culprit) | Self::NotCharacter(culprit) if culprit.as_cell().is_some() => {
                Fault::error(
                    "unbound-argument",
                    "arithmetic on an unbound variable",
                    "give the variable a value in a goal that runs earlier",
                )
            }
            Self::NotSingle(culprit) if heap.kind(culprit) == Kind::String => {
                wrong("a string is not a number", "leave out the quotes")
            }
            Self::NotEvaluable(_) | Self::NotSingle(_) | Self::NotCharacter(_) => wrong(
                "a list is not a number",
                "group an expression with round brackets; to add up a list, use `sum_list/2`",
            ),
            Self::Function(mishap, name, operands) => mishap.fault(heap.terms.text(name), operands.len()),
            Self::Limit(limit) => limit.into(),
        }
    }
}
