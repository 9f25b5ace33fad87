//! Replaces the variables of stored terms. A shared part is rewritten once, so the work is never exponential.

use rustc_hash::FxHashMap;

use crate::term::{Term, Terms};

/// A variable that no equation has. It stands for a part that is left out, and is written `…`.
pub const LEFT_OUT: Term = Term::var(1 << 29);

/// What a variable is replaced by. It is asked about the variables from left to right.
type Replacement<'r> = &'r mut dyn FnMut(u32) -> Term;

/// Replaces all variables at the same time: a variable inside a value stays as it is.
pub fn substituted(terms: &mut Terms, term: Term, value_of: Replacement) -> Term {
    rewrite(terms, term, value_of, false, usize::MAX)
}

/// Replaces each variable, and also the variables inside a compound value. After `room` symbols, the parts that
/// have not been reached are replaced by [`LEFT_OUT`].
pub fn applied(terms: &mut Terms, term: Term, value_of: Replacement, room: usize) -> Term {
    rewrite(terms, term, value_of, true, room)
}

fn rewrite(terms: &mut Terms, root: Term, value_of: Replacement, is_deep: bool, mut room: usize) -> Term {
    // `open` has the compounds that are being rebuilt, each with the index in `built` of its first argument.
    let (mut open, mut built) = (Vec::<(Term, usize)>::new(), Vec::new());
    let (mut known, mut next) = (FxHashMap::<Term, Term>::default(), Some(root));
    // Each round takes one argument or finishes one compound. The loop ends because no compound is opened twice.
    loop {
        if let Some(written) = next {
            let term = written.as_var().map_or(written, &mut *value_of);
            let is_final = term.is_ground() || !term.is_compound() || term != written && !is_deep;
            match if is_final { Some(term) } else { known.get(&term).copied() } {
                Some(term) => built.push(term),
                None if room == 0 => built.push(LEFT_OUT),
                None => open.push((term, built.len())),
            }
            room = room.saturating_sub(1);
        }
        let Some(&(compound, first)) = open.last() else { return built[0] };
        let ((name, args), count) = (terms.parts(compound), built.len() - first);
        // Two arguments are always kept, so that a shortened term is not printed as an operator.
        let is_cut = room == 0 && count >= 2 && count < args.len();
        next = args.get(count).copied().filter(|_| !is_cut);
        if next.is_none() {
            built.extend(is_cut.then_some(LEFT_OUT));
            let term = terms.compound(name, &built[first..]);
            built.truncate(first);
            built.push(term);
            known.insert(compound, term);
            open.pop();
        }
    }
}
