//! `\=/2`, for the solver and the tracer.

use smallvec::SmallVec;

use crate::limit::Limit;
use crate::term::{Heap, Term, Value, atom, order};

/// The value of `A \= B`, or `None` if it depends on how variables are bound later. `locals` is the
/// list of the goal's [local variables](crate::program::Negations), in the goal's frame.
pub fn differ(heap: &mut Heap, goal: Value, locals: Term) -> Result<Option<bool>, Limit> {
    let (left, right) = (heap.arg(goal, 0), heap.arg(goal, 1));
    if !heap.unifiable(left, right)? {
        return Ok(Some(true));
    }
    if locals == atom::NIL {
        return Ok(order::are_identical(heap, left, right)?.then_some(false));
    }
    let locals = unbound_cells(heap, Value::new(locals, goal.frame))?;
    let mut shared = unbound_cells(heap, goal)?;
    shared.retain(|cell| locals.binary_search(cell).is_err());
    let mark = heap.mark();
    let unified = heap.unify(left, right);
    let mut still_unbound: Cells =
        shared.iter().filter_map(|&cell| heap.resolve(Value::cell(cell)).as_cell()).collect();
    heap.undo(mark);
    unified?;
    still_unbound.sort_unstable();
    still_unbound.dedup();
    Ok((still_unbound.len() == shared.len()).then_some(false))
}

type Cells = SmallVec<[u32; 8]>;

/// The distinct unbound cells in a value, ascending.
fn unbound_cells(heap: &mut Heap, value: Value) -> Result<Cells, Limit> {
    let mut cells = Cells::new();
    heap.any_cell(value, |cell| {
        cells.push(cell);
        false
    })?;
    cells.sort_unstable();
    cells.dedup();
    Ok(cells)
}
