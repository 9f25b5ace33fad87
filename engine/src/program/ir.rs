//! A program as the evaluators see it.
//!
//! Bodies are flat lists of literals. A disjunction, a negated conjunction, a branch of an
//! if-then-else and a conjunctive query each become a *helper* predicate, whose arguments are
//! distinct variables and which prints as the text that the user wrote.

use std::ops::Range;

use crate::builtin::Builtin;
use crate::document::Tabled;
use crate::syntax::Span;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PredicateId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClauseId(pub u32);

pub struct Predicate {
    /// An atom. A helper's is never printed, and differs from that of every other predicate.
    pub name: Term,
    pub arity: u32,
    pub kind: PredicateKind,
    /// In the order of the text, so ascending.
    pub clauses: Vec<ClauseId>,
    /// Never set for a helper: every cycle through one passes a predicate of the user's too.
    pub tabled: Option<Tabled>,
    /// It is the user's and all its clauses, if any, are ground facts.
    pub facts_only: bool,
    /// Neither it nor anything it depends on has a compound argument with a variable in it, a
    /// built-in other than `true`, `fail`, `=`, `\=` and the standard-order comparisons, or an
    /// unsupported literal. A call to it therefore ends, and without an error.
    pub finite: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PredicateKind {
    User,
    /// A helper with a clause for each branch of a disjunction, or the one clause that `phrase`
    /// stands for. In `shown`, variable `i` below the arity is argument `i`; the others are local.
    Choice {
        shown: Term,
    },
    /// A helper with one clause: a negated body, a branch of an if-then-else, or the query.
    /// Trees show its body with no step of its own. `shown` is as for `Choice`.
    Group {
        shown: Term,
    },
}

/// Its variables are numbered from 0, and there are `names.len()` of them.
pub struct Clause {
    pub predicate: PredicateId,
    pub head: Term,
    /// In `Program::literals`. Empty only for a fact: a helper's body holds at least `true`.
    pub body: Range<u32>,
    /// In `Program::names`: an atom for each variable, `_` for an anonymous one.
    pub names: Range<u32>,
    pub span: Span,
}

/// An atom of a predicate, over the variables of the enclosing clause.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub predicate: PredicateId,
    pub goal: Term,
}

pub struct Literal {
    pub kind: LiteralKind,
    /// What the user wrote, over the variables of the enclosing clause; of a negation, what
    /// follows the sign. Negations within it are spelled `\+`.
    pub shown: Term,
    pub span: Span,
}

pub enum LiteralKind {
    Call(Call),
    /// Flounders unless the call is ground. Anything but an atom of a user's predicate without
    /// existential variables is wrapped in a `Group`, whose arguments are the other variables.
    Not(Call),
    /// Its arguments are those of `shown`.
    Builtin(Builtin),
    /// Both branches are `Group`s; a missing else is `fail`.
    If(Box<IfThenElse>),
    Undefined,
    /// Cut, I/O and the like: an error if evaluation reaches it.
    Unsupported(Box<Unsupported>),
}

pub struct IfThenElse {
    pub condition: Condition,
    pub then: Call,
    pub otherwise: Call,
}

/// Built-ins under Prolog's control constructs. Nested at most 100 deep, so code may recurse.
pub enum Condition {
    /// The built-in, and the goal that holds its arguments.
    Test(Builtin, Term),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
}

/// The wording of the error that an unsupported literal raises.
pub struct Unsupported {
    pub message: String,
    pub hint: String,
}

pub struct Query {
    /// An atom of a user's predicate as it stands, or else a `Group` over all variables that are
    /// not existential. Its variables are numbered from 0 in order of first occurrence.
    pub call: Call,
    /// An atom for each variable of `call`, `_` for an anonymous one.
    pub names: Vec<Term>,
    /// The goal printed with its own variable names.
    pub text: String,
    pub span: Span,
}
