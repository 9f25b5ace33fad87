//! The negations of the text, each with the variables that must be bound when it is selected.
//!
//! A *negation* is a goal `\+ G`, in any spelling, or `A \= B`. Each of its variables is either
//! *local*, and means "there is none", or *shared*. The loader decides which (`load/locals.rs`), and
//! every evaluator reads the decision from here:
//!
//! - `\+ G` flounders unless its shared variables are ground.
//! - `A \= B` holds if the terms do not unify. It fails if they unify without binding or joining any
//!   variable in the values of its shared variables. Otherwise it flounders.
//!
//! A negation in an argument of a library predicate, such as `findall/3`, is not listed here. Nor is
//! one in a directive, or in a term that is built at run time.

use rustc_hash::FxHashMap;

use super::ClauseId;
use crate::syntax::{Repair, Span};
use crate::term::Term;

/// The clause that a goal stands in, or `None` for the query.
pub type Owner = Option<ClauseId>;

pub struct Negation {
    pub span: Span,
    /// The numbers of its shared variables, ascending. The list is empty if the negation never flounders.
    pub shared: Vec<u32>,
    /// The numbers of its local variables, ascending.
    pub locals: Vec<u32>,
    /// It is set if the negation always flounders, because a shared variable occurs nowhere else.
    pub repair: Option<Repair>,
}

#[derive(Default)]
pub struct Negations {
    all: Vec<Negation>,
    /// This map and the next hold indexes in `all`.
    by_span: FxHashMap<Span, u32>,
    /// A goal that is written twice in a clause has no local variable, so one entry serves both.
    by_goal: FxHashMap<(Owner, Term), u32>,
    marked: FxHashMap<(Owner, Term), Term>,
}

impl Negations {
    /// The negation with the number that a mark holds.
    pub fn numbered(&self, number: usize) -> Option<&Negation> {
        self.all.get(number)
    }

    pub fn at(&self, span: Span) -> Option<&Negation> {
        self.by_span.get(&span).map(|&number| &self.all[number as usize])
    }

    /// The negation that is written as `goal`, with its sign.
    pub fn of_goal(&self, owner: Owner, goal: Term) -> Option<&Negation> {
        self.by_goal.get(&(owner, goal)).map(|&number| &self.all[number as usize])
    }

    pub fn repair_at(&self, span: Span) -> Option<&Repair> {
        self.at(span)?.repair.as_ref()
    }

    /// A body, or a goal within it, in the form that the Prolog machine's interpreter needs.
    ///
    /// The interpreter sees only terms, and cannot tell where a variable was written. So each negation
    /// `N` is replaced by a *mark*: a term named [`MARK`](crate::term::atom::MARK) whose arguments are
    /// `N`, the list of its shared variables, and its number. A mark prints as `N`.
    pub fn marked(&self, owner: Owner, goal: Term) -> Term {
        self.marked.get(&(owner, goal)).copied().unwrap_or(goal)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Negation> {
        self.all.iter()
    }

    /// Adds a negation and returns its number. With a `key`, [`Self::of_goal`] finds it too.
    pub(super) fn add(&mut self, negation: Negation, key: Option<(Owner, Term)>) -> u32 {
        let number = self.all.len() as u32;
        self.by_span.insert(negation.span, number);
        if let Some(key) = key {
            self.by_goal.entry(key).or_insert(number);
        }
        self.all.push(negation);
        number
    }

    pub(super) fn set_marked(&mut self, owner: Owner, goal: Term, marked: Term) {
        self.marked.insert((owner, goal), marked);
    }
}
