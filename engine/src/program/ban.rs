//! The library predicates that a marked program may not call.
//!
//! The loader makes each of them the program's own, with no clauses. Every evaluator already prefers the program's
//! predicate to a built-in, so no fast path can reach the library's. A call is then an error that `catch/3` cannot
//! catch. The library's clauses have their own name space, and so are not affected.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Indicator;
use crate::builtin::RunError;
use crate::term::{Term, Terms};

/// A library predicate that is forbidden.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forbidden {
    pub name: String,
    pub arity: u32,
    /// Whether the trusted sources may still call it.
    pub is_lent: bool,
}

impl Forbidden {
    /// The message of the error that a call raises.
    pub fn message(&self) -> String {
        message(&self.name, self.arity)
    }
}

fn message(name: &str, arity: u32) -> String {
    format!("the library's `{name}/{arity}` is forbidden")
}

/// What the loader is asked to forbid, and what it has made of that.
#[derive(Clone, Default)]
pub struct Ban {
    pub predicates: Vec<Forbidden>,
    /// The name of the sources whose clauses count as a part of the library.
    pub trusted: &'static str,
    /// Those of `predicates` that the program does not define itself.
    pub(super) barred: FxHashSet<Indicator>,
    /// Each name by which a trusted clause calls a barred predicate, with that predicate's real name.
    pub(super) aliases: FxHashMap<Indicator, Term>,
}

impl Ban {
    /// The code of the error for a call that is barred.
    pub const CODE: &str = "forbidden";

    pub fn new(predicates: Vec<Forbidden>, trusted: &'static str) -> Self {
        Self { predicates, trusted, ..Self::default() }
    }

    pub fn bars(&self, indicator: Indicator) -> bool {
        self.barred.contains(&indicator)
    }

    /// The error for a call of this predicate, if it is barred.
    pub fn error(&self, terms: &Terms, indicator @ (name, arity): Indicator) -> Option<Box<RunError>> {
        self.bars(indicator).then(|| {
            let error =
                RunError::new(Self::CODE, message(terms.text(name), arity), "write your own definition");
            Box::new(RunError { names_literal: true, ..error })
        })
    }

    /// The name of the library predicate that an alias stands for.
    pub fn real_name(&self, alias: Indicator) -> Option<Term> {
        self.aliases.get(&alias).copied()
    }
}
