//! `\=/2`, for the solver and the tracer.

use crate::limit::Limit;
use crate::term::{Heap, Value};

/// The value of `X \= Y`, or `None` where it depends on how variables are bound later.
pub fn differ(heap: &mut Heap, goal: Value) -> Result<Option<bool>, Limit> {
    let (left, right) = (heap.arg(goal, 0), heap.arg(goal, 1));
    Ok(if heap.unifiable(left, right)? {
        heap.compare(left, right)?.is_eq().then_some(false)
    } else {
        Some(true)
    })
}
