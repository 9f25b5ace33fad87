//! A program as the evaluators see it.
//!
//! Bodies are flat lists of literals. A disjunction, a negated conjunction, a branch of an
//! if-then-else and a conjunctive query each become a *helper* predicate, whose arguments are
//! distinct variables and which prints as the text that the user wrote. A helper's clauses keep
//! the variable numbers of the clause that they come from.

use std::ops::Range;

use super::Effects;
pub use crate::builtin::Condition;
use crate::builtin::{Builtin, Fault, RunError};
use crate::document::Tabled;
use crate::library::Kind;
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
    /// Nothing that it depends on builds terms or calls a built-in that is not tame. A call to it
    /// therefore ends, without an error, and loses no answer by being made more general.
    pub finite: bool,
    /// A helper with a negation somewhere in its text.
    pub negates: bool,
    /// A directive or a clause of the text makes the name the program's own, whatever the library has.
    pub is_own: bool,
    /// It exists even with no clauses.
    pub is_declared: bool,
    pub is_dynamic: bool,
    /// If it is declared tabled: its name, or the term that gives its modes.
    pub table: Option<Term>,
    pub effects: Effects,
    /// Predicates that may call one another have the same number here.
    pub component: u32,
    /// It may call itself, perhaps through a goal that is an argument.
    pub may_loop: bool,
    /// It depends only on what is `finite`, static and free of negation, and each recursion there is
    /// declared. Prolog's answers for it are then the solver's.
    pub is_closed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PredicateKind {
    User,
    /// A helper with a clause for each branch of a disjunction, or the one clause that `phrase`
    /// stands for. `shown` is the user's text, over the variables of those clauses.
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
    /// The body of a user's clause as one term; `true` for a fact.
    pub text: Term,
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
    /// follows the sign.
    pub shown: Term,
    pub span: Span,
    /// It is a *guard*: a cut that follows only built-ins in its clause, or one of those.
    pub is_guard: bool,
    /// Of a goal that only the Prolog machine runs.
    pub reach: Option<Box<Reach>>,
}

/// What a goal may call, going by its text.
#[derive(Default)]
pub struct Reach {
    pub predicates: Vec<PredicateId>,
    /// Some goal in it is only known at run time.
    pub is_open: bool,
    /// Those of the library's procedural predicates in it.
    pub kinds: Vec<Kind>,
}

/// A goal that is run before the query.
pub struct Directive {
    pub goal: Term,
    pub span: Span,
    /// It is an `initialization`, which runs once the whole text has been read.
    pub is_deferred: bool,
    pub reach: Reach,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Construct {
    /// A cut, or a construct with one in it that prunes the clause.
    Cut,
    Other,
}

pub enum LiteralKind {
    Call(Call),
    /// Flounders unless the call is ground. Anything but an atom of a user's predicate without
    /// local variables is wrapped in a `Group`, whose arguments are the shared variables.
    /// The range holds the literals that the subsidiary tree starts from.
    Not(Call, Range<u32>),
    /// Its arguments are those of `shown`.
    Builtin(Builtin),
    /// Both branches are `Group`s; a missing else is `fail`.
    If(Box<IfThenElse>),
    Undefined,
    /// What only Prolog's evaluation runs, with the error that the well-founded one gives.
    Procedural(Construct, Box<RunError>),
    /// What nothing here runs: an error if evaluation reaches it.
    Unsupported(Box<RunError>),
}

pub struct IfThenElse {
    pub condition: Condition,
    pub then: Call,
    pub otherwise: Call,
}

pub struct Query {
    /// An atom of a user's predicate as it stands, or else a `Group` over all the goal's variables.
    /// Either way they are numbered from 0 in order of first occurrence.
    pub call: Call,
    /// The literals that its tree starts from.
    pub body: Range<u32>,
    /// The goal as it was written.
    pub shown: Term,
    /// An atom for each variable, `_` for an anonymous one.
    pub names: Vec<Term>,
    /// Those names, then the names of the variables that `phrase` adds to `body`.
    pub locals: Vec<Term>,
    pub span: Span,
}

impl Predicate {
    pub fn is_user(&self) -> bool {
        self.kind == PredicateKind::User
    }

    /// Calling it only tries its clauses, and so raises no error of its own.
    pub fn is_plain(&self) -> bool {
        !self.clauses.is_empty() && self.table.is_none() && !self.is_dynamic
    }
}

impl Clause {
    #[inline]
    pub fn variables(&self) -> u32 {
        self.names.end - self.names.start
    }
}

impl Literal {
    /// The predicates that it calls, under a negation or not.
    pub fn calls(&self) -> impl Iterator<Item = Call> {
        match &self.kind {
            LiteralKind::Call(call) | LiteralKind::Not(call, _) => [Some(*call), None],
            LiteralKind::If(choice) => [Some(choice.then), Some(choice.otherwise)],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }

    /// Those, and the ones in its `reach`.
    pub fn callees(&self) -> impl Iterator<Item = PredicateId> {
        let reached = self.reach.iter().flat_map(|reach| reach.predicates.iter().copied());
        self.calls().map(|call| call.predicate).chain(reached)
    }

    /// The error of a procedural or an unsupported literal.
    pub fn refusal(&self) -> Fault {
        match &self.kind {
            LiteralKind::Procedural(_, error) | LiteralKind::Unsupported(error) => {
                Fault::Error(error.clone())
            }
            _ => unreachable!("any evaluator runs it"),
        }
    }

    pub fn is_negation(&self) -> bool {
        matches!(self.kind, LiteralKind::Not(..))
    }

    /// Whether it can only test, and only once its variables are bound.
    pub fn is_negative(&self) -> bool {
        matches!(self.kind, LiteralKind::Not(..) | LiteralKind::Builtin(Builtin::NotUnify(_) | Builtin::Dif))
    }
}
