//! How the solver and the tracer run `length/2`, `member/2` and `append/3`. As clauses these would be
//! tabled, at a cost that is quadratic in the list, and their steps would show in the trees.
//!
//! The clauses in `library/lists.pl` define `member/2` and `append/3`. The functions here are fast
//! paths for lists whose length is known. They decline any other call, and the library runs it.

use super::inspect::{self, Length};
use super::{Checked, Outcome, Retry};
use crate::growth::SPREAD;
use crate::limit::Limit;
use crate::term::{Heap, Value, Workspace, atom};

/// The list of some items, followed by `tail`.
fn prepend(heap: &mut Heap, items: impl DoubleEndedIterator<Item = Value>, tail: Value) -> Value {
    items.rev().fold(tail, |tail, item| heap.cons(item, tail))
}

/// A proper list of new variables.
fn fresh_list(heap: &mut Heap, count: u32) -> Result<Value, Limit> {
    if count > heap.limits.max_term_size / 2 {
        return Err(Limit::TermSize);
    }
    // Each item takes three cells.
    heap.check(heap.other_bytes + count as usize * 3 * size_of::<Value>() * SPREAD)?;
    let frame = heap.frame(count);
    Ok(prepend(heap, (frame..frame + count).map(Value::cell), Value::ground(atom::NIL)))
}

/// Whether a resolved list ends in an unbound variable.
fn is_open(heap: &mut Heap, list: Value) -> bool {
    !list.term.is_ground() && heap.walk(list, |_| ()).as_cell().is_some()
}

pub fn length<'a>(heap: &mut Heap<'a>, goal: Value, retry: Option<Retry>) -> Checked<Outcome, Heap<'a>> {
    let (list, length) = (heap.arg(goal, 0), heap.arg(goal, 1));
    let (total, outcome) = match inspect::length(heap, list, length)? {
        Length::Fails => return Ok(Outcome::Fails),
        Length::Is(known) => (known, Outcome::Succeeds),
        Length::Lacks(end, missing) => {
            let rest = fresh_list(heap, missing)?;
            return Ok(heap.unify(end, rest)?.into());
        }
        Length::AtLeast(end, known) => {
            let count = retry.map_or(0, |retry| retry.count);
            let rest = fresh_list(heap, count)?;
            heap.bind(end.frame, rest);
            (known + count, Outcome::More(Retry { count: count + 1, rest: end }))
        }
    };
    let total = Value::ground(heap.terms.integer(total.into()));
    Ok(if heap.unify(length, total)? { outcome } else { Outcome::Fails })
}

/// Declines if the list ends in a variable.
pub fn member(heap: &mut Heap, goal: Value, retry: Option<Retry>) -> Result<Option<Outcome>, Limit> {
    let (wanted, whole) = (heap.arg(goal, 0), heap.arg(goal, 1));
    let mut list = match retry {
        Some(retry) if !retry.is_of_library(goal) => retry.rest,
        None if !is_open(heap, whole) => whole,
        _ => return Ok(None),
    };
    let mark = heap.mark();
    while let Some((item, rest)) = heap.split(list) {
        heap.steps += 1;
        if heap.unify(wanted, item)? {
            return Ok(Some(Outcome::More(Retry { count: 0, rest })));
        }
        heap.undo(mark);
        heap.spend(0)?;
        list = rest;
    }
    Ok(Some(Outcome::Fails))
}

/// Declines if both the front and the whole end in a variable.
pub fn append(heap: &mut Heap, goal: Value, retry: Option<Retry>) -> Result<Option<Outcome>, Limit> {
    if retry.is_some_and(|retry| retry.is_of_library(goal)) {
        return Ok(None);
    }
    let (front, back, whole) = (heap.arg(goal, 0), heap.arg(goal, 1), heap.arg(goal, 2));
    let mut items = Vec::new();
    let end = heap.walk(front, |item| items.push(item));
    if end.as_cell().is_none() {
        let joined = prepend(heap, items.into_iter(), back);
        return Ok(Some((end.term == atom::NIL && heap.unify(joined, whole)?).into()));
    }
    if retry.is_none() && is_open(heap, whole) {
        return Ok(None);
    }
    // The front gets 0, 1, 2, … more items. `suffix` is what the whole has after that front. Comparing
    // it with the back rules out most splits before any list is built.
    let mark = heap.mark();
    let advance = |heap: &Heap, list: Value| heap.split(list).map(|(_, rest)| rest);
    let (mut count, mut suffix) = match retry {
        Some(retry) => (retry.count, advance(heap, retry.rest)),
        None => (0, items.iter().try_fold(whole, |list, _| advance(heap, list))),
    };
    while let Some(rest) = suffix {
        heap.spend(1)?;
        if heap.unifiable(back, rest)? {
            let more = fresh_list(heap, count)?;
            let mut all = items.clone();
            heap.walk(more, |item| all.push(item));
            let joined = prepend(heap, all.into_iter(), back);
            if heap.unify(end, more)? && heap.unify(joined, whole)? {
                return Ok(Some(Outcome::More(Retry { count: count + 1, rest })));
            }
            heap.undo(mark);
            // If the known items of the front do not fit the whole, a longer front cannot fit either.
            let open = Value::cell(heap.frame(1));
            let known = prepend(heap, items.iter().copied(), open);
            if !heap.unifiable(known, whole)? {
                break;
            }
        }
        (count, suffix) = (count + 1, advance(heap, rest));
    }
    Ok(Some(Outcome::Fails))
}
