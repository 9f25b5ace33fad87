//! Which predicates are built in.

use std::cmp::Ordering;

use crate::term::{Term, atom};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    True,
    Fail,
    Unify,
    /// `\=`, with the list of its local variables. Only the loader can fill the list in.
    NotUnify(Term),
    /// As `NotUnify`, but within a body it waits for its variables.
    Dif,
    Is,
    Arithmetic(Comparison),
    Order(Comparison),
    Compare,
    Type(TypeTest),
    Between,
    Length,
    Member,
    Append,
    /// A predicate of the library, or a goal that is only known at run time. The Prolog machine runs it.
    Library,
    /// As `Library`, for a procedural goal that a tree shows as one step.
    Procedure,
}

/// A test of an order. Bits 0, 1 and 2 of its value say whether less, equal and greater pass the test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal = 0b010,
    NotEqual = 0b101,
    Less = 0b001,
    AtMost = 0b011,
    Greater = 0b100,
    AtLeast = 0b110,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeTest {
    Var,
    Nonvar,
    Atom,
    Number,
    Integer,
    Float,
    String,
    Atomic,
    Compound,
    Callable,
    List,
    Ground,
}

impl Builtin {
    pub fn named(name: &str, arity: usize) -> Option<Self> {
        use Comparison::*;
        Some(match (name, arity) {
            ("true", 0) => Self::True,
            ("fail" | "false", 0) => Self::Fail,
            ("=" | "unify_with_occurs_check", 2) => Self::Unify,
            ("\\=", 2) => Self::NotUnify(atom::NIL),
            ("dif", 2) => Self::Dif,
            ("is", 2) => Self::Is,
            ("=:=", 2) => Self::Arithmetic(Equal),
            ("=\\=", 2) => Self::Arithmetic(NotEqual),
            ("<", 2) => Self::Arithmetic(Less),
            ("=<", 2) => Self::Arithmetic(AtMost),
            (">", 2) => Self::Arithmetic(Greater),
            (">=", 2) => Self::Arithmetic(AtLeast),
            ("==", 2) => Self::Order(Equal),
            ("\\==", 2) => Self::Order(NotEqual),
            ("@<", 2) => Self::Order(Less),
            ("@=<", 2) => Self::Order(AtMost),
            ("@>", 2) => Self::Order(Greater),
            ("@>=", 2) => Self::Order(AtLeast),
            ("compare", 3) => Self::Compare,
            ("var", 1) => Self::Type(TypeTest::Var),
            ("nonvar", 1) => Self::Type(TypeTest::Nonvar),
            ("atom", 1) => Self::Type(TypeTest::Atom),
            ("number", 1) => Self::Type(TypeTest::Number),
            ("integer", 1) => Self::Type(TypeTest::Integer),
            ("float", 1) => Self::Type(TypeTest::Float),
            ("string", 1) => Self::Type(TypeTest::String),
            ("atomic", 1) => Self::Type(TypeTest::Atomic),
            ("compound", 1) => Self::Type(TypeTest::Compound),
            ("callable", 1) => Self::Type(TypeTest::Callable),
            ("is_list", 1) => Self::Type(TypeTest::List),
            ("ground", 1) => Self::Type(TypeTest::Ground),
            ("between", 3) => Self::Between,
            ("length", 2) => Self::Length,
            ("member", 2) => Self::Member,
            ("append", 3) => Self::Append,
            _ => return None,
        })
    }
}

impl Comparison {
    #[inline]
    pub fn holds(self, order: impl Into<Option<Ordering>>) -> bool {
        // A NaN has no order with any number. It only differs from all.
        order.into().map_or(self == Self::NotEqual, |order| self as u8 >> (order as i8 + 1) & 1 == 1)
    }

    /// The same test, with its operands exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
        }
    }
}
