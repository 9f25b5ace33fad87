//! Renames the predicates that a sentence defines or calls, and leaves its data as it is.

use super::{Indicator, goals, head};
use crate::library;
use crate::term::{Term, Terms, atom};

/// A goal or a clause in which each head and each call that the text shows has the name that `rename` gives it.
pub fn renamed(
    terms: &mut Terms,
    whole: Term,
    rename: &mut dyn FnMut(&mut Terms, Indicator) -> Term,
) -> Term {
    enum Task {
        /// The term is called with so many more arguments. With `None` it is data.
        Visit(Term, Option<u32>),
        /// The arguments of a term with this name and arity are the latest of the finished terms.
        Build(Term, usize),
    }
    let (mut tasks, mut finished) = (vec![Task::Visit(whole, Some(0))], Vec::new());
    // The loop ends because each visit adds tasks only for smaller terms.
    while let Some(task) = tasks.pop() {
        match task {
            Task::Visit(term, Some(extra)) if terms.is_callable(term) => {
                let (name, arity) = head::indicator(terms, term);
                let local = rename(terms, (name, arity + extra));
                tasks.push(Task::Build(local, arity as usize));
                let is_same_predicate = local == name || library::alias(terms.text(local)).is_some();
                let given = |at| is_same_predicate.then(|| arguments_given(terms, term, extra, at)).flatten();
                let args = terms.args(term).iter().enumerate().rev();
                tasks.extend(args.map(|(at, &arg)| Task::Visit(arg, given(at))));
            }
            Task::Visit(term, _) | Task::Build(term, 0) => finished.push(term),
            Task::Build(name, arity) => {
                let args = finished.split_off(finished.len() - arity);
                finished.push(terms.compound(name, &args));
            }
        }
    }
    finished[0]
}

/// If the argument `at` of a term is a goal, a head or a clause, the number of arguments that it is given. The term
/// itself is given `extra` more.
fn arguments_given(terms: &Terms, term: Term, extra: u32, at: usize) -> Option<u32> {
    let (name, args) = terms.parts(term);
    let arity = args.len() as u32 + extra;
    match (name, terms.text(name)) {
        (atom::GRAMMAR, _) => Some(2),
        (atom::CURLY, _) => (extra == 2).then_some(0),
        (atom::COMMA | atom::OR | atom::ARROW | atom::SOFT_ARROW | atom::NOT | atom::NECK, _) | (_, "=>") => {
            Some(extra)
        }
        (_, "assert" | "asserta" | "assertz" | "retract" | "retractall" | "clause" | "initialization") => {
            (at == 0).then_some(0)
        }
        (_, text) => {
            let &(_, given) = library::find(text, arity)?.goals.iter().find(|goal| goal.0 == at)?;
            goals::arguments_given(terms, (name, arity), args, given)
        }
    }
}
