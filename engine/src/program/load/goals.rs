//! Finds the goals inside a goal: under control constructs, and in the arguments of library predicates.

use super::builder::Builder;
use super::imports::Imports;
use super::{Indicator, head, unsupported};
use crate::builtin::Builtin;
use crate::library::{self, Kind};
use crate::program::Reach;
use crate::term::{Term, Terms, View, atom};

type IsOwn<'o> = &'o dyn Fn(Indicator) -> bool;

/// Visits each predicate that a goal calls, with the arguments that are written for it. The goal itself
/// gets `extra` more arguments. A predicate that is only known at run time is visited as `None`. A cut
/// and an if-then-else are visited as `!/0`, and the other control constructs are not visited.
fn each_callee(
    terms: &Terms,
    goal: Term,
    extra: u32,
    is_own: IsOwn,
    visit: &mut dyn FnMut(Option<Indicator>, &[Term]),
) {
    // Each goal comes with the number of arguments that it will be given.
    let mut pending = vec![(goal, Some(extra))];
    while let Some((goal, extra)) = pending.pop() {
        let (name, args) = terms.parts(goal);
        let arity = args.len() as u32 + extra.unwrap_or(0);
        match (name, args) {
            (atom::COLON, &[_, inner]) => pending.push((inner, extra)),
            _ if goal.as_var().is_some() => visit(None, &[]),
            // In a grammar body, terminals and `{}` stand among the goals.
            (atom::CONS | atom::NIL, _) => {}
            _ if !terms.is_callable(goal) => {}
            (atom::CURLY, &[inner]) if extra == Some(2) => pending.push((inner, Some(0))),
            (atom::COMMA | atom::OR | atom::ARROW | atom::SOFT_ARROW, [_, _])
            | (atom::NOT | atom::NOT_WORD | atom::TNOT, [_])
            | (atom::CUT, []) => {
                if matches!(name, atom::ARROW | atom::SOFT_ARROW | atom::CUT) {
                    visit(Some((atom::CUT, 0)), args);
                }
                pending.extend(args.iter().rev().map(|&part| (part, extra)));
            }
            _ if extra.is_none() => visit(None, &[]),
            _ => {
                visit(Some((name, arity)), args);
                let listed = library::find(terms.text(name), arity).filter(|_| !is_own((name, arity)));
                for &(at, given) in listed.iter().flat_map(|listed| &listed.goals) {
                    let given = arguments_given(terms, (name, arity), args, given);
                    match args.get(at) {
                        Some(&inner) => pending.push((inner, given)),
                        None => visit(None, &[]),
                    }
                }
            }
        }
    }
}

/// The number of arguments that a predicate of the library gives to a goal among its `args`, if that is known.
/// `listed` is what the catalogue says.
pub fn arguments_given(
    terms: &Terms,
    (name, arity): Indicator,
    args: &[Term],
    listed: Option<u32>,
) -> Option<u32> {
    match (name, terms.text(name)) {
        (atom::CALL, _) => Some(arity - 1),
        (_, "/") => Some(arity - 2),
        (_, ">>") => args.first().and_then(|&parameters| lambda_extra(terms, parameters, arity)),
        _ => listed,
    }
}

/// The number of arguments that a lambda expression passes on to its body, after its parameters have
/// taken theirs.
fn lambda_extra(terms: &Terms, parameters: Term, arity: u32) -> Option<u32> {
    let list = if let (name, &[_, list]) = terms.parts(parameters)
        && terms.text(name) == "/"
    {
        list
    } else {
        parameters
    };
    let (items, atom::NIL) = terms.items(list) else { return None };
    (arity - 2).checked_sub(items.len() as u32)
}

pub fn calls_program(terms: &Terms, goal: Term, is_own: IsOwn) -> bool {
    !is_test(terms, goal, 0, is_own)
}

/// Whether a goal, when it is given `extra` more arguments, calls only built-ins and those pure
/// predicates of the library that take no goal.
pub fn is_test(terms: &Terms, goal: Term, extra: u32, is_own: IsOwn) -> bool {
    let mut calls = false;
    each_callee(terms, goal, extra, is_own, &mut |callee, _| {
        let is_test = |indicator @ (name, arity): Indicator| {
            let listed = library::find(terms.text(name), arity).filter(|_| terms.text(name) != "undefined");
            !is_own(indicator)
                && listed.is_some_and(|listed| !listed.is_procedural() && listed.goals.is_empty())
        };
        calls |= !callee.is_some_and(is_test);
    });
    !calls
}

/// Whether the text of a goal shows a call that may post a constraint or suspend a goal.
pub fn may_wait(terms: &Terms, goal: Term, is_own: IsOwn) -> bool {
    let mut waits = false;
    each_callee(terms, goal, 0, is_own, &mut |callee, _| {
        let listed = callee
            .filter(|&callee| !is_own(callee))
            .and_then(|(name, arity)| library::find(terms.text(name), arity));
        waits |= listed.is_some_and(|listed| listed.kind == Kind::Constraint);
    });
    waits
}

/// What a goal may call, as far as its text shows. If `adds` is true, a predicate that nothing defines is
/// added to the program, so that it gets a warning later.
pub fn reach(terms: &Terms, builder: &mut Builder, imports: &mut Imports, goal: Term, adds: bool) -> Reach {
    let (mut reach, mut callees) = (Reach::default(), Vec::new());
    each_callee(terms, goal, 0, &|indicator| builder.is_own(indicator), &mut |callee, _| {
        callees.push(callee)
    });
    for callee in callees {
        let Some(indicator @ (name, arity)) = callee else {
            reach.is_open = true;
            continue;
        };
        let listed = library::find_for(terms.text(name), arity, imports.has_from_library(indicator))
            .map(|listed| listed.kind)
            .or((name == atom::CUT).then_some(Kind::Control));
        match listed {
            _ if builder.is_own(indicator) => reach.predicates.push(builder.predicate(indicator)),
            Some(kind) => reach
                .kinds
                .extend(Some(kind).filter(|kind| *kind != Kind::Pure && !reach.kinds.contains(kind))),
            None if unsupported::missing(imports, terms, indicator).is_some() => {
                imports.note_missing(indicator)
            }
            None => reach.predicates.extend(adds.then(|| builder.predicate(indicator))),
        }
    }
    reach
}

/// Visits each predicate that a goal passes to `assert` or `retractall`, as far as its text shows.
pub fn each_asserted(terms: &Terms, goal: Term, visit: &mut dyn FnMut(Indicator)) {
    // Most bodies assert nothing. This quick test saves looking their goals up in the library's
    // catalogue.
    if !contains_name(terms, goal, &|name| name.starts_with("assert") || name == "retractall") {
        return;
    }
    each_callee(terms, goal, 0, &|_| false, &mut |callee, args| {
        if let (Some((name, 1)), &[mut clause]) = (callee, args)
            && matches!(terms.text(name), "assert" | "asserta" | "assertz" | "retractall")
        {
            // The loop ends, because each round moves to a subterm.
            while let (atom::COLON, &[_, inner]) | (atom::NECK, &[inner, _]) = terms.parts(clause) {
                clause = inner;
            }
            if terms.is_callable(clause) {
                visit(head::indicator(terms, clause));
            }
        }
    });
}

fn any_subterm(terms: &Terms, term: Term, test: &dyn Fn(Term) -> bool) -> bool {
    let mut pending: smallvec::SmallVec<[Term; 16]> = smallvec::smallvec![term];
    while let Some(term) = pending.pop() {
        if test(term) {
            return true;
        }
        pending.extend_from_slice(terms.args(term));
    }
    false
}

pub fn contains_name(terms: &Terms, term: Term, test: &dyn Fn(&str) -> bool) -> bool {
    any_subterm(
        terms,
        term,
        &|part| matches!(terms.view(part), View::Compound(name, _) if test(terms.text(name))),
    )
}

pub fn contains(terms: &Terms, term: Term, part: Term) -> bool {
    any_subterm(terms, term, &|other| other == part)
}

/// Whether a goal has a cut that acts on the clause around the goal. A cut inside a condition, a negation
/// or `call/1` is local, and does not count.
pub fn has_cut(terms: &Terms, goal: Term) -> bool {
    let mut pending = vec![goal];
    // The loop ends, because each round replaces a goal by its parts.
    while let Some(goal) = pending.pop() {
        match terms.parts(goal) {
            (atom::CUT, []) => return true,
            (atom::COMMA | atom::OR, &[left, right]) => pending.extend([left, right]),
            (atom::ARROW | atom::SOFT_ARROW | atom::COLON, &[_, then]) => pending.push(then),
            _ => {}
        }
    }
    false
}

/// Whether an argument of a declaration such as `p(_,min)` is aggregated.
pub fn is_mode(terms: &Terms, mode: Term) -> bool {
    mode.as_var().is_none() && !matches!(terms.text(mode), "index" | "+")
}

pub fn has_modes(terms: &Terms, declaration: Term) -> bool {
    terms.args(declaration).iter().any(|&mode| is_mode(terms, mode))
}

/// The built-in that runs a goal. Returns `None` if the goal is procedural or calls the program.
pub fn test(terms: &Terms, goal: Term, is_own: IsOwn) -> Option<Builtin> {
    let indicator @ (name, arity) = head::indicator(terms, goal);
    let builtin = Builtin::named(terms.text(name), arity as usize).filter(|_| !is_own(indicator));
    builtin.or_else(|| {
        (terms.is_callable(goal) && !calls_program(terms, goal, is_own)).then_some(Builtin::Library)
    })
}
