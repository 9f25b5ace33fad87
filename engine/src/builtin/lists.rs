//! `length/2`, `member/2` and `append/3`. Written as clauses they would be tabled, at a cost
//! quadratic in the list, and would show in the trees.

use super::{Fault, Outcome, Retry, integer};
use crate::limit::Limit;
use crate::term::{Heap, Number, Value, atom};

/// Visits the items of a resolved list, and returns what follows the last.
pub fn walk(heap: &mut Heap, mut list: Value, mut visit: impl FnMut(Value)) -> Value {
    while let Some((item, rest)) = heap.split(list) {
        heap.steps += 1;
        visit(item);
        list = rest;
    }
    list
}

/// `count` fresh variables before `tail`.
fn fresh_list(heap: &mut Heap, count: u32, tail: Value) -> Result<Value, Limit> {
    if count > heap.limits.max_term_size / 2 {
        return Err(Limit::TermSize);
    }
    let frame = heap.frame(count);
    Ok((frame..frame + count).rev().fold(tail, |tail, cell| heap.cons(Value::cell(cell), tail)))
}

pub fn length(heap: &mut Heap, goal: Value, retry: Option<Retry>) -> Result<Outcome, Fault> {
    let mut known = 0;
    let tail = walk(heap, heap.arg(goal, 0), |_| known += 1);
    let length = heap.arg(goal, 1);
    let wanted = length.as_cell().is_none().then(|| integer(heap, length.term, "the length")).transpose()?;
    let (extra, outcome) = match (tail.as_cell(), wanted) {
        (None, _) if tail.term == atom::NIL => (0, Outcome::Succeeds),
        (None, _) => {
            return Err(Fault::error(
                "wrong-type",
                "the first argument is not a list",
                "a list ends in `[]`",
            ));
        }
        (_, Some(wanted)) if wanted.compare(&Number::Small(known)).is_lt() => return Ok(Outcome::Fails),
        (_, Some(Number::Small(wanted))) => {
            (u32::try_from(wanted - known).unwrap_or(u32::MAX), Outcome::Succeeds)
        }
        (_, Some(_)) => return Err(Limit::TermSize.into()),
        (_, None) => {
            let count = retry.map_or(0, |retry| retry.count);
            (count, Outcome::More(Retry { count: count + 1, rest: tail }))
        }
    };
    let rest = fresh_list(heap, extra, Value::ground(atom::NIL))?;
    let total = Value::ground(heap.terms.integer(known + i64::from(extra)));
    Ok(if heap.unify(tail, rest)? && heap.unify(length, total)? { outcome } else { Outcome::Fails })
}

pub fn member(heap: &mut Heap, goal: Value, retry: Option<Retry>) -> Result<Outcome, Limit> {
    let wanted = heap.arg(goal, 0);
    let Retry { count, rest: mut list } = retry.unwrap_or(Retry { count: 0, rest: heap.arg(goal, 1) });
    let mark = heap.mark();
    while let Some((item, rest)) = heap.split(list) {
        heap.steps += 1;
        if heap.unify(wanted, item)? {
            return Ok(Outcome::More(Retry { count, rest }));
        }
        heap.undo(mark);
        heap.check(0)?;
        list = rest;
    }
    if list.as_cell().is_none() {
        return Ok(Outcome::Fails);
    }
    let open = Value::cell(heap.frame(1));
    let from_item = heap.cons(wanted, open);
    let extension = fresh_list(heap, count, from_item)?;
    let more = Outcome::More(Retry { count: count + 1, rest: list });
    Ok(if heap.unify(list, extension)? { more } else { Outcome::Fails })
}

pub fn append(heap: &mut Heap, goal: Value, retry: Option<Retry>) -> Result<Outcome, Limit> {
    let (back, whole) = (heap.arg(goal, 1), heap.arg(goal, 2));
    let mut items = Vec::new();
    let tail = walk(heap, heap.arg(goal, 0), |item| items.push(item));
    let prefixed = |heap: &mut Heap, rest| items.iter().rev().fold(rest, |rest, &item| heap.cons(item, rest));
    if tail.as_cell().is_none() {
        let joined = prefixed(heap, back);
        return Ok((tail.term == atom::NIL && heap.unify(joined, whole)?).into());
    }
    // The front is open: give it 0, 1, 2, … more items. `suffix` is what `whole` has after the
    // front, as far as that is known, and rules out most splits before any list is built.
    let mark = heap.mark();
    let advance =
        |heap: &Heap, list: Value| heap.split(list).map(|(_, rest)| rest).or(list.as_cell().map(|_| list));
    let (mut count, mut suffix) = match retry {
        Some(retry) => (retry.count, advance(heap, retry.rest)),
        None => (0, items.iter().try_fold(whole, |list, _| advance(heap, list))),
    };
    while let Some(rest) = suffix {
        heap.steps += 1;
        if rest.as_cell().is_some() || heap.unifiable(back, rest)? {
            let front = fresh_list(heap, count, Value::ground(atom::NIL))?;
            let mut extra = Vec::new();
            walk(heap, front, |item| extra.push(item));
            let extended = extra.iter().rev().fold(back, |rest, &item| heap.cons(item, rest));
            let joined = prefixed(heap, extended);
            if heap.unify(tail, front)? && heap.unify(joined, whole)? {
                return Ok(Outcome::More(Retry { count: count + 1, rest }));
            }
            heap.undo(mark);
            // If the known items clash, no longer front can help.
            let open = Value::cell(heap.frame(1));
            let known = prefixed(heap, open);
            if !heap.unifiable(known, whole)? {
                break;
            }
        }
        heap.check(0)?;
        (count, suffix) = (count + 1, advance(heap, rest));
    }
    Ok(Outcome::Fails)
}
