//! How the machine's terms are inspected: by the built-ins that all evaluators share, and for their
//! variables and their hashes.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashSet, FxHasher};
use smallvec::SmallVec;

use super::{Cell, Memory, Tag, numbers};
use crate::builtin::TypeTest;
use crate::limit::Limit;
use crate::options::Limits;
use crate::term::{Kind, Number, Term, Terms, Workspace};

impl Workspace for Memory {
    type Ref = Cell;

    #[inline(always)]
    fn terms(&self) -> &Terms {
        &self.terms
    }

    #[inline(always)]
    fn limits(&self) -> &Limits {
        &self.limits
    }

    #[inline(always)]
    fn steps(&mut self) -> &mut u64 {
        &mut self.steps
    }

    #[inline]
    fn kind(&self, term: Cell) -> Kind {
        match term.as_constant() {
            Some(constant) => self.terms.kind(constant),
            None if term.is_reference() => Kind::Variable,
            None if term.is_structure() => Kind::Compound,
            None if numbers::is_float(self, term) => Kind::Float,
            None => Kind::Integer,
        }
    }

    #[inline(always)]
    fn variable_place(&self, term: Cell) -> Option<u32> {
        term.is_reference().then(|| term.address())
    }

    #[inline(always)]
    fn constant(&self, term: Cell) -> Option<Term> {
        term.as_constant()
    }

    #[inline(always)]
    fn small(&self, term: Cell) -> Option<i64> {
        term.as_integer()
    }

    #[inline]
    fn number(&mut self, term: Cell) -> Option<Number> {
        numbers::read(self, term)
    }

    #[inline(always)]
    fn compound(&self, term: Cell) -> Option<(Term, u32)> {
        term.is_structure().then(|| (self.header(term).name(), self.header(term).arity()))
    }

    #[inline(always)]
    fn argument(&self, compound: Cell, index: u32) -> Cell {
        self.arg(compound, index)
    }

    #[inline(always)]
    fn is_same(&self, left: Cell, right: Cell) -> bool {
        left == right
    }

    #[inline]
    fn is_ground(&mut self, term: Cell) -> Result<bool, Limit> {
        Memory::is_ground(self, term)
    }

    #[inline(always)]
    fn visit(&mut self, visited: &mut u64, symbols: u32) -> Result<(), Limit> {
        Memory::visit(self, visited, symbols)
    }

    #[inline]
    fn note_ordered_variables(&mut self) {
        self.has_ordered_variables = true;
    }
}

/// What the tag of a term says about a type test: two sets of tags, with one bit for each tag.
#[derive(Clone, Copy, Debug)]
pub struct Passing {
    sure: u8,
    possible: u8,
}

impl Passing {
    pub fn of(test: TypeTest) -> Self {
        let [variable, integer, constant, structure, boxed] = Tag::ALL.map(|tag| 1 << tag.number());
        let (sure, unsure) = match test {
            TypeTest::Var => (variable, 0),
            TypeTest::Nonvar => (integer | constant | structure | boxed, 0),
            TypeTest::Atomic => (integer | constant | boxed, 0),
            TypeTest::Compound => (structure, 0),
            TypeTest::Number => (integer | boxed, 0),
            TypeTest::Integer => (integer, boxed),
            TypeTest::Float => (0, boxed),
            TypeTest::Atom | TypeTest::String => (0, constant),
            TypeTest::Callable => (structure, constant),
            TypeTest::List => (0, constant | structure),
            TypeTest::Ground => (integer | constant | boxed, structure),
        };
        Self { sure, possible: sure | unsure }
    }

    /// Whether every term with this tag passes the test.
    #[inline(always)]
    pub fn surely(self, tag: Tag) -> bool {
        u32::from(self.sure) >> tag.number() & 1 == 1
    }

    /// Whether some term with this tag passes the test.
    #[inline(always)]
    pub fn possibly(self, tag: Tag) -> bool {
        u32::from(self.possible) >> tag.number() & 1 == 1
    }
}

/// The distinct variables of a term, from left to right.
pub fn variables(memory: &mut Memory, term: Cell) -> Result<Vec<Cell>, Limit> {
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    memory.any_variable(term, &mut |variable| {
        found.extend(seen.insert(variable.address()).then_some(variable));
        false
    })?;
    Ok(found)
}

/// A hash of a call with these arguments, which is equal for variants. Each symbol costs one unit of
/// `credit`. There is no hash if the credit runs out, or if anything waits on a variable of the call,
/// since variants may then behave differently.
pub fn variant_hash(memory: &Memory, call: impl Hash, args: &[Cell], credit: &mut u32) -> Option<u64> {
    let mut hasher = FxHasher::default();
    call.hash(&mut hasher);
    let mut pending: SmallVec<[Cell; 32]> = args.iter().rev().copied().collect();
    let mut variables: SmallVec<[Cell; 8]> = SmallVec::new();
    while let Some(term) = pending.pop() {
        let term = memory.resolve(term);
        let cost = if term.is_reference() { variables.len() / 8 } else { memory.args(term).len() / 8 };
        *credit = credit.saturating_sub(1 + cost as u32);
        if *credit == 0 || term.is_awaited() {
            return None;
        }
        if term.is_reference() {
            let number = variables.iter().position(|&seen| seen == term).unwrap_or(variables.len());
            variables.extend((number == variables.len()).then_some(term));
            Cell::reference(number as u32).hash(&mut hasher);
        } else {
            memory.key(term).hash(&mut hasher);
            memory.args(term).iter().rev().for_each(|&arg| pending.push(arg));
        }
    }
    Some(hasher.finish())
}
