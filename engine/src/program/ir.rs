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
    /// An atom. The name of a helper is never printed, and differs from the name of every other predicate.
    pub name: Term,
    pub arity: u32,
    pub kind: PredicateKind,
    /// The clauses in the order of the text, so their ids ascend.
    pub clauses: Vec<ClauseId>,
    /// Never set for a helper: every cycle through a helper also passes through a predicate of the user.
    pub tabled: Option<Tabled>,
    /// The predicate is the user's, and all its clauses, if it has any, are ground facts.
    pub facts_only: bool,
    /// Nothing that the predicate depends on builds terms or calls a built-in that is not tame (see
    /// `Builtin::is_tame`). A call to the predicate therefore ends without an error, and loses no answer by being
    /// made more general.
    pub finite: bool,
    /// Nothing that the predicate depends on can make a compound term, except as an arithmetic expression that is
    /// evaluated at once.
    pub is_flat: bool,
    /// The predicate is a helper with a negation somewhere in its text.
    pub negates: bool,
    /// A directive or a clause of the text defines this name for the program, even if the library has it too.
    pub is_own: bool,
    /// The predicate exists even if it has no clauses.
    pub is_declared: bool,
    pub is_dynamic: bool,
    /// Its tables follow changes of the database; or, if it is dynamic, such tables follow its changes.
    pub is_incremental: bool,
    /// If the predicate is declared tabled, this holds its name, or the term that gives its modes.
    pub table: Option<Term>,
    /// The positions of the arguments that the table's modes aggregate, in ascending order.
    pub aggregated: Box<[u32]>,
    pub effects: Effects,
    /// Predicates that may call one another have the same number here.
    pub component: u32,
    /// The predicate may call itself, perhaps through a goal that is an argument.
    pub may_loop: bool,
    /// The predicate depends only on predicates that are `finite`, static and free of negation, and each recursive
    /// one among them is declared tabled. Prolog and the solver then give it the same answers.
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
    /// A helper with one clause: a negated body, a branch of an if-then-else, or the query. Trees show its body
    /// with no step of its own. `shown` has the same meaning as in `Choice`.
    Group {
        shown: Term,
    },
}

/// A clause's variables are numbered from 0, and there are `names.len()` of them.
pub struct Clause {
    pub predicate: PredicateId,
    pub head: Term,
    /// The body of a user's clause as one term; `true` for a fact.
    pub text: Term,
    /// A range in `Program::literals`. It is empty only for a fact: a helper's body holds at least `true`.
    pub body: Range<u32>,
    /// A range in `Program::names`, with an atom for each variable. An anonymous variable has the name `_`.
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
    /// What the user wrote, over the variables of the enclosing clause. For a negation, this is the negated goal
    /// without the sign.
    pub shown: Term,
    pub span: Span,
    /// The literal is part of a *guard*: it is a cut that follows only built-ins in its clause, or it is one of
    /// those built-ins.
    pub is_guard: bool,
    /// What the goal may call. It is set for a goal that only the Prolog machine runs.
    pub reach: Option<Box<Reach>>,
    /// The goal is one of the library that may post a constraint or suspend a goal.
    pub may_wait: bool,
}

/// What a goal may call, as far as its text shows.
#[derive(Default)]
pub struct Reach {
    pub predicates: Vec<PredicateId>,
    /// The goal contains a goal that is known only at run time.
    pub is_open: bool,
    /// The kinds of the procedural library predicates that the goal contains.
    pub kinds: Vec<Kind>,
}

/// A goal that is run before the query.
pub struct Directive {
    pub goal: Term,
    pub span: Span,
    /// The number of clauses that were read before it.
    pub clauses_above: u32,
    /// The directive is an `initialization`, which runs once the whole text has been read.
    pub is_deferred: bool,
    pub reach: Reach,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Construct {
    /// A cut, or a construct that contains a cut which prunes the enclosing clause.
    Cut,
    Other,
}

pub enum LiteralKind {
    Call(Call),
    /// A negation, which flounders unless the call is ground. The negated goal is used directly if it is an atom of
    /// a user's predicate without local variables. Any other goal is wrapped in a `Group`, whose arguments are the
    /// shared variables. The range holds the literals that the subsidiary tree starts from.
    Not(Call, Range<u32>),
    /// A call of a built-in. The arguments are those of the literal's `shown`.
    Builtin(Builtin),
    /// Both branches are `Group`s; a missing else is `fail`.
    If(Box<IfThenElse>),
    Undefined,
    /// A goal that only Prolog's evaluation runs, with the error that the well-founded evaluation gives for it.
    Procedural(Construct, Box<RunError>),
    /// A goal that no evaluator runs. It is an error if evaluation reaches it.
    Unsupported(Box<RunError>),
}

pub struct IfThenElse {
    pub condition: Condition,
    pub then: Call,
    pub otherwise: Call,
}

pub struct Query {
    /// The goal itself if it is an atom of a user's predicate, or else a `Group` over all the goal's variables. In
    /// both cases the variables are numbered from 0 in order of first occurrence.
    pub call: Call,
    /// The literals that the query's tree starts from.
    pub body: Range<u32>,
    /// The goal as it was written.
    pub shown: Term,
    /// An atom for each variable, `_` for an anonymous one.
    pub names: Vec<Term>,
    /// The entries of `names`, followed by the names of the variables that `phrase` adds to `body`.
    pub locals: Vec<Term>,
    pub span: Span,
}

impl Predicate {
    pub fn is_user(&self) -> bool {
        self.kind == PredicateKind::User
    }

    /// Whether a call of the predicate only tries its clauses, and so raises no error of its own.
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
    /// The calls that the literal makes, whether or not they are negated.
    pub fn calls(&self) -> impl Iterator<Item = Call> {
        match &self.kind {
            LiteralKind::Call(call) | LiteralKind::Not(call, _) => [Some(*call), None],
            LiteralKind::If(choice) => [Some(choice.then), Some(choice.otherwise)],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }

    /// The predicates of `calls`, and the predicates in the literal's `reach`.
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

    /// Whether the literal binds nothing, and can be decided only once its variables are bound.
    pub fn is_negative(&self) -> bool {
        matches!(self.kind, LiteralKind::Not(..) | LiteralKind::Builtin(Builtin::NotUnify(_) | Builtin::Dif))
    }
}
