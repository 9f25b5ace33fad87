//! What a built-in needs to know of a term, however an evaluator lays its terms out.

use super::{Heap, Number, Term, Terms, Value, View, atom};
use crate::limit::Limit;
use crate::options::Limits;

/// The kinds of term, in the standard order. As in SWI-Prolog, `[]` is a constant but not an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Variable,
    Float,
    Integer,
    String,
    EmptyList,
    Atom,
    Compound,
}

impl Terms {
    #[inline]
    pub fn kind(&self, term: Term) -> Kind {
        match self.view(term) {
            View::Var(_) => Kind::Variable,
            View::Float(_) => Kind::Float,
            View::Small(_) | View::Big(_) => Kind::Integer,
            View::String(_) => Kind::String,
            View::Atom(_) if term == atom::NIL => Kind::EmptyList,
            View::Atom(_) => Kind::Atom,
            View::Compound(..) => Kind::Compound,
        }
    }
}

/// The terms of one run with their bindings, and the count of its steps. The solver's [`Heap`] is a
/// workspace, and so is the memory of the Prolog machine. A built-in that is written against this
/// trait therefore has one definition for both.
///
/// Every term that a method takes or returns is *resolved*: it is not a bound variable.
pub trait Workspace {
    /// A reference to a term.
    type Ref: Copy + Eq;

    fn terms(&self) -> &Terms;
    fn limits(&self) -> &Limits;
    fn steps(&mut self) -> &mut u64;

    fn kind(&self, term: Self::Ref) -> Kind;
    /// The place of an unbound variable. An older variable has a lower place.
    fn variable_place(&self, term: Self::Ref) -> Option<u32>;
    /// The handle of an atom, of a string or of `[]`.
    fn constant(&self, term: Self::Ref) -> Option<Term>;
    /// The value of an integer that is held in the reference itself. This is `None` for larger integers.
    fn small(&self, term: Self::Ref) -> Option<i64>;
    /// The value of a number. Copying a large integer spends steps.
    fn number(&mut self, term: Self::Ref) -> Option<Number>;
    /// The name and the arity of a compound.
    fn compound(&self, term: Self::Ref) -> Option<(Term, u32)>;
    /// An argument of a compound, counted from 0.
    fn argument(&self, compound: Self::Ref, index: u32) -> Self::Ref;

    /// Whether the references alone show that two terms are identical. `false` proves nothing.
    fn is_same(&self, left: Self::Ref, right: Self::Ref) -> bool;
    fn is_ground(&mut self, term: Self::Ref) -> Result<bool, Limit>;
    /// Spends steps on the symbols that a walk sees, and ends the walk if the term is too large.
    fn visit(&mut self, visited: &mut u64, symbols: u32) -> Result<(), Limit>;
    /// Notes that a result depends on which of two unbound variables is older.
    fn note_ordered_variables(&mut self);

    /// The text of an atom, of a string or of `[]`. It is empty for any other term.
    #[inline]
    fn text(&self, term: Self::Ref) -> &str {
        match self.constant(term).map(|constant| self.terms().view(constant)) {
            Some(View::Atom(text) | View::String(text)) => text,
            _ => "",
        }
    }

    /// Spends steps on work that is about to be done, and refuses the work if they exceed the limit.
    #[inline]
    fn spend(&mut self, steps: u64) -> Result<(), Limit> {
        *self.steps() = self.steps().saturating_add(steps);
        let spent = *self.steps();
        if spent > self.limits().max_steps { Err(Limit::Steps) } else { Ok(()) }
    }

    /// Visits the items of a list, and returns what follows the last item: `[]` if the list is proper.
    #[inline]
    fn walk(&mut self, mut list: Self::Ref, mut visit: impl FnMut(Self::Ref)) -> Self::Ref {
        let mut length = 0;
        // The occurs check keeps every list finite.
        while self.compound(list) == Some((atom::CONS, 2)) {
            visit(self.argument(list, 0));
            (list, length) = (self.argument(list, 1), length + 1);
        }
        *self.steps() += length / 4;
        list
    }
}

impl Workspace for Heap<'_> {
    type Ref = Value;

    #[inline]
    fn terms(&self) -> &Terms {
        self.terms
    }

    fn note_ordered_variables(&mut self) {
        self.needs_machine = true;
    }

    #[inline]
    fn limits(&self) -> &Limits {
        &self.limits
    }

    #[inline]
    fn steps(&mut self) -> &mut u64 {
        &mut self.steps
    }

    #[inline]
    fn kind(&self, value: Value) -> Kind {
        self.terms.kind(value.term)
    }

    #[inline]
    fn variable_place(&self, value: Value) -> Option<u32> {
        value.as_cell()
    }

    #[inline]
    fn constant(&self, value: Value) -> Option<Term> {
        matches!(self.terms.view(value.term), View::Atom(_) | View::String(_)).then_some(value.term)
    }

    #[inline]
    fn small(&self, value: Value) -> Option<i64> {
        value.term.as_small()
    }

    #[inline]
    fn number(&mut self, value: Value) -> Option<Number> {
        Number::of(self.terms.view(value.term)).inspect(|number| self.steps += number.steps_to_copy())
    }

    #[inline]
    fn compound(&self, value: Value) -> Option<(Term, u32)> {
        let (name, args) = value.term.is_compound().then(|| self.terms.parts(value.term))?;
        Some((name, args.len() as u32))
    }

    #[inline]
    fn argument(&self, compound: Value, index: u32) -> Value {
        self.arg(compound, index as usize)
    }

    #[inline]
    fn is_same(&self, left: Value, right: Value) -> bool {
        left.term == right.term && (left.frame == right.frame || left.term.is_ground())
    }

    #[inline]
    fn is_ground(&mut self, value: Value) -> Result<bool, Limit> {
        Heap::is_ground(self, value)
    }

    #[inline]
    fn visit(&mut self, visited: &mut u64, symbols: u32) -> Result<(), Limit> {
        Heap::visit(self, visited, symbols as usize)
    }
}
