//! Turns instances of the query's atom into values of the query's variables.

use rustc_hash::FxHashSet;

use crate::answers::{AnswerBudget, Solved, is_covered};
use crate::limit::Limit;
use crate::program::Query;
use crate::term::{Heap, Term, Value};

/// Adds the true answers to `solved`, and then the undefined ones. An undefined answer is left out if it
/// repeats an answer or is an instance of a true one. If a limit is reached, the answers added so far are
/// kept.
pub fn list(
    heap: &mut Heap,
    query: &Query,
    true_answers: &[Term],
    undefined: &[Term],
    solved: &mut Solved,
) -> Result<(), Limit> {
    let mut budget = AnswerBudget::new(query.shown, heap.terms);
    for &atom in true_answers {
        let row = values(heap, query, atom)?;
        budget.admit(heap.terms, &heap.limits, &row)?;
        solved.values.extend(row);
        solved.true_count += 1;
    }
    let general = solved.general_answers(query, heap.terms);
    let mut seen: FxHashSet<Term> = true_answers.iter().copied().collect();
    for &atom in undefined {
        let row = values(heap, query, atom)?;
        if seen.insert(atom) && !is_covered(heap, &general, &row)? {
            budget.admit(heap.terms, &heap.limits, &row)?;
            solved.values.extend(row);
            solved.undefined_count += 1;
        }
    }
    Ok(())
}

fn values(heap: &mut Heap, query: &Query, atom: Term) -> Result<Vec<Term>, Limit> {
    let (mark, width) = (heap.mark(), query.names.len() as u32);
    let frame = heap.frame(width);
    let answer = heap.thaw(atom);
    let unified = heap.unify(Value::new(query.call.goal, frame), answer)?;
    debug_assert!(unified, "an answer is an instance of the query");
    let mut row = Vec::new();
    heap.rename();
    heap.freeze_cells(frame, width, &mut row)?;
    heap.undo(mark);
    Ok(row)
}
