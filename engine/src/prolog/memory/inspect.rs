//! What can be asked of a term: its type, its place in the standard order, its variables.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashSet, FxHasher};
use smallvec::SmallVec;

use super::{Cell, Memory, numbers};
use crate::builtin::{Comparison, TypeTest};
use crate::limit::Limit;
use crate::term::View;

/// As in SWI-Prolog, `[]` is no atom.
#[inline]
pub fn has_type(memory: &mut Memory, term: Cell, test: TypeTest) -> Result<bool, Limit> {
    let term = memory.resolve(term);
    memory.has_met_dispute |= term == Cell::NIL && matches!(test, TypeTest::Atom | TypeTest::Callable);
    Ok(match test {
        TypeTest::Var => term.is_reference(),
        TypeTest::Nonvar => !term.is_reference(),
        TypeTest::Atom => term != Cell::NIL && memory.atom_text(term).is_some(),
        TypeTest::Number => term.as_integer().is_some() || term.is_boxed(),
        TypeTest::Integer => numbers::is_integer(memory, term),
        TypeTest::Float => numbers::is_float(memory, term),
        TypeTest::String => term.as_constant().is_some() && memory.atom_text(term).is_none(),
        TypeTest::Atomic => !term.is_reference() && !term.is_structure(),
        TypeTest::Compound => term.is_structure(),
        TypeTest::Callable => term != Cell::NIL && memory.functor(term).is_some(),
        TypeTest::List => memory.walk_list(term, |_| ()) == Cell::NIL,
        TypeTest::Ground => memory.is_ground(term)?,
    })
}

/// The standard order as SWI-Prolog has it: variables, numbers, strings, `[]`, atoms, structures.
#[inline]
pub fn compare(memory: &mut Memory, left: Cell, right: Cell) -> Result<Ordering, Limit> {
    let (left, right) = (memory.resolve(left), memory.resolve(right));
    if left.are_integers(right) {
        Ok(left.compare_integers(right))
    } else {
        compare_deeply(memory, left, right)
    }
}

/// Whether two terms pass a test of their standard order.
#[inline]
pub fn passes(memory: &mut Memory, test: Comparison, left: Cell, right: Cell) -> Result<bool, Limit> {
    let before = memory.has_met_dispute;
    let order = compare(memory, left, right)?;
    if matches!(test, Comparison::Equal | Comparison::NotEqual) {
        memory.has_met_dispute = before;
    }
    Ok(test.holds(order))
}

fn compare_deeply(memory: &mut Memory, mut left: Cell, mut right: Cell) -> Result<Ordering, Limit> {
    let mut visited = 0;
    memory.pairs.clear();
    // Each round takes the next pair of resolved subterms.
    loop {
        if left.is_structure()
            && right.is_structure()
            && left != right
            && memory.key(left) == memory.key(right)
        {
            // Mostly the first arguments decide, and the others need not be queued.
            let firsts = (memory.arg(left, 0), memory.arg(right, 0));
            if firsts.0 != firsts.1 && firsts.0.are_integers(firsts.1) {
                return Ok(firsts.0.compare_integers(firsts.1));
            }
            memory.push_pairs(left, right, &mut visited)?;
        } else if left != right {
            let order = compare_outermost(memory, left, right);
            if order.is_ne() {
                memory.has_met_dispute |= is_disputed(memory, left, right);
                return Ok(order);
            }
        }
        let Some(next) = memory.pairs.pop() else { return Ok(Ordering::Equal) };
        (left, right) = (memory.resolve(next.0), memory.resolve(next.1));
    }
}

/// Whether the order of two different terms is a matter of the evaluator. Variables go by their age.
fn is_disputed(memory: &Memory, left: Cell, right: Cell) -> bool {
    let kind = |term: Cell| (term == Cell::NIL, memory.atom_text(term).is_some());
    left.has_kind_of(right) && (left.is_reference() || kind(left) != kind(right))
}

fn compare_outermost(memory: &Memory, left: Cell, right: Cell) -> Ordering {
    if left.are_integers(right) {
        return left.compare_integers(right);
    }
    if let (Some(left), Some(right)) = (numbers::read(memory, left), numbers::read(memory, right)) {
        return left.standard_order(&right);
    }
    let place = |term: Cell| match term.as_constant().map(|constant| memory.terms.view(constant)) {
        Some(View::String(text)) => (2, 0, text),
        Some(View::Atom(text)) => (3, u32::from(term != Cell::NIL), text),
        _ if term.is_reference() => (0, term.address(), ""),
        _ if term.is_structure() => {
            (4, memory.header(term).arity(), memory.terms.text(memory.header(term).name()))
        }
        _ => (1, 0, ""),
    };
    place(left).cmp(&place(right))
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

/// A hash that is equal for variants, of a call with these arguments. Each symbol costs a unit of
/// `credit`. There is none if that runs out, or if an inequation makes the call more than it shows.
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
