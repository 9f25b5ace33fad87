//! Programs as a course has them, the errors for those that have no such model, and the limits.

use expect_test::expect;
use sltnf::document::{Fixpoint, Stopped};
use sltnf::{Input, Options};

use super::{example, model, rounds, stable};
use crate::support::{on_small_stack, solve};

fn joined(lists: Option<Vec<Vec<String>>>) -> String {
    lists.unwrap().iter().map(|atoms| atoms.join(" ")).collect::<Vec<_>>().join(" | ")
}

fn codes(model: &Fixpoint) -> Vec<&str> {
    model.diagnostics.iter().map(|diagnostic| &*diagnostic.code).collect()
}

#[test]
fn a_function_free_program_has_its_rounds_or_strata_without_asking() {
    let closure = "p(X,Y) :- e(X,Y). p(X,Y) :- e(X,Z), p(Z,Y). e(a,b). e(b,c).";
    let plain = model(closure, |_| ());
    assert!(plain.summaries.iter().all(|summary| !summary.contains("negat")));
    assert_eq!((joined(plain.rounds), plain.strata), ("e(a,b) e(b,c) | p(a,b) p(b,c) | p(a,c)".into(), None));
    let stratified = model(&format!(r"{closure} end(X) :- e(_,X), \+ p(X,_)."), |_| ());
    let last = stratified.strata.unwrap().pop().unwrap();
    assert_eq!(
        (stratified.rounds, last.predicates, joined(Some(last.rounds))),
        (None, vec!["end/1".into()], "end(c)".into())
    );
    let neither = rounds(r"p :- \+ p.", 3);
    assert_eq!(
        (codes(&neither), neither.stopped, neither.rounds_complete),
        (vec!["not-stratified"], None, None)
    );
}

#[test]
fn function_symbols_and_arithmetic_give_as_many_rounds_as_are_asked_for() {
    let fibonacci = "fib(0,0) fib(1,1) | fib(2,1) | fib(3,2) | fib(4,3)";
    for (program, expected) in [
        ("nat(0). nat(s(X)) :- nat(X).", "nat(0) | nat(s(0)) | nat(s(s(0))) | nat(s(s(s(0))))"),
        ("fib(0,0). fib(1,1). fib(N,F) :- fib(L,A), M is L+1, fib(M,B), N is M+1, F is A+B.", fibonacci),
        (
            "fib(0,0). fib(1,1). fib(N,F) :- N > 1, M is N-1, L is N-2, fib(M,A), fib(L,B), F is A+B.",
            fibonacci,
        ),
        (
            "app([],L,L). app([H|T],L,[H|R]) :- app(T,L,R).",
            "app([],_A,_A) | app([_A],_B,[_A|_B]) | app([_A,_B],_C,[_A,_B|_C]) | app([_A,_B,_C],_D,[_A,_B,_C|_D])",
        ),
        ("p(f(a)). p(f(_)). p(f(g(X))) :- p(X).", "p(f(_A))"),
        ("n(0). n(Y) :- n(X), succ(X,Y), Y < 3.", "n(0) | n(1) | n(2)"),
        ("s(Y) :- between(1,3,X), (X > 1 -> Y = big(X) ; Y = small).", "s(big(2)) s(big(3)) s(small)"),
    ] {
        let model = rounds(program, 4);
        assert_eq!((model.stopped, joined(model.rounds)), (None, expected.into()), "{program}");
    }
}

#[test]
fn what_cannot_be_evaluated_bottom_up_is_named() {
    let mut report = String::new();
    let mut add = |model: Fixpoint| {
        let last = model.diagnostics.last().unwrap();
        report += &format!("{:?} {} at {}: {}\n", model.stopped, last.code, last.column, last.message);
    };
    for program in [
        "big(f(X)) :- X > 1.",
        "double(X,Y) :- Y is 2*X.",
        r"p(f(X)) :- \+ q(X). q(a).",
        "p(L) :- member(a,L).",
        "p(Y) :- succ(_,Y).",
        "p(f(X)) :- q(X), !. q(a).",
        "p(L) :- maplist(q,L). q(a).",
        "n(0). n(1). r(Y) :- n(X), Y is 1//X.",
    ] {
        add(rounds(program, 3));
    }
    for program in [
        r"n(X) :- between(1,3,X). m(X) :- \+ n(X).",
        "n(X) :- between(1,3,X). m(_).",
        "n(0). n(s(X)) :- n(X).",
        "p :- undefined.",
        "{a}.",
        "a ; b :- c.",
        "a | b.",
        "n(1..3).",
        "-a.",
        "a. :- -a.",
        "#const n = 3.",
    ] {
        add(stable(program, None));
    }
    expect![[r#"
        Some(Error) not-bottom-up at 14: `X > 1` cannot be evaluated when the model is built from the facts: nothing in the body gives `X` a value
        Some(Error) not-bottom-up at 16: `Y is 2*X` cannot be evaluated when the model is built from the facts: nothing in the body gives `X` a value
        Some(Error) not-bottom-up at 12: `\+q(X)` cannot be evaluated when the model is built from the facts: nothing in the body gives `X` a value
        Some(Error) not-bottom-up at 9: `member(a,L)` cannot be evaluated when the model is built from the facts: nothing in the body gives `L` a value
        Some(Error) not-bottom-up at 9: `succ(_,Y)` cannot be evaluated when the model is built from the facts: an argument is unbound
        Some(Error) unsupported at 18: the cut `!` is procedural, so it has no meaning in the well-founded semantics
        Some(Error) not-bottom-up at 9: `maplist(q,L)` cannot be evaluated when the model is built from the facts: it calls a goal that is its argument
        None undefined-instance at 27: the clause is not used for some values of its variables, because `Y is 1//X` cannot be evaluated for them: division by zero
        Some(Error) not-bottom-up at 33: `\+n(X)` cannot be evaluated when the model is built from the facts: nothing in the body gives `X` a value
        Some(Error) not-bottom-up at 25: the ground clauses for this clause cannot be listed, because nothing in the body gives `_` a value
        Some(Error) not-function-free at 7: the program is not function-free
        Some(Error) unsupported at 6: `undefined` has no meaning in a stable model
        Some(Error) asp-choice-rule at 1: this is a choice rule of answer-set programming
        Some(Error) asp-disjunction at 1: a head cannot be a disjunction
        Some(Error) asp-disjunction at 1: a head cannot be a disjunction
        Some(Error) asp-syntax at 4: intervals are not terms in Prolog
        Some(Error) asp-syntax at 1: classical negation is not supported
        Some(Error) asp-syntax at 7: classical negation is not supported
        Some(Error) asp-syntax at 1: this is a statement of answer-set programming
    "#]].assert_eq(&report);
}

#[test]
fn a_headless_clause_is_a_constraint_unless_it_is_a_declaration_or_a_procedure() {
    let choice = r"a :- \+ b. b :- \+ a.";
    let declarations =
        ":- dynamic c/0. :- table a/0. :- use_module(library(lists)). :- initialization(a). :- write(a), nl.";
    for (headless, expected) in [
        (":- a.", "b"),
        (r":- \+ a.", "a"),
        (":- a, b.", "a | b"),
        (":- a ; b.", ""),
        (":- succ(1,2), b.", "a"),
        (declarations, "a | b"),
    ] {
        let model = stable(&format!("{choice} {headless}"), None);
        assert_eq!((codes(&model), model.stopped), (vec![], None), "{headless}");
        assert_eq!(joined(model.stable), expected, "{headless}");
    }
}

#[test]
fn elsewhere_a_constraint_gets_a_hint_at_the_stable_models() {
    for (program, code) in
        [("a. b. :- a, b.", "asp-constraint"), (r"a :- \+ b. b. :- a.", "failed-directive")]
    {
        let found = solve(program, "a").diagnostics.remove(0);
        assert!(found.code == code && found.hints.last().unwrap().contains("--stable"), "{found:?}");
    }
    assert_eq!(codes(&rounds("a. b. :- a, b.", 2)), ["constraints-left-out"]);
}

#[test]
fn a_guess_may_have_braces_and_must_name_ground_atoms_of_the_program() {
    let guess = |text: &str| {
        sltnf::fixpoint(Input::new(r"p(a) :- \+ q. q :- \+ p(a). r.").with_guess(text), &Options::default())
    };
    for text in ["q", "{q}", "[q, r]", " q, q. "] {
        assert!(guess(text).guess.unwrap().stable, "{text}");
    }
    for text in ["", "{}", "q, p(a)", "q, p(b)"] {
        assert!(!guess(text).guess.unwrap().stable, "{text}");
    }
    for text in ["p(X)", "s", "p", "1", r"\+ q", "q p", "{q"] {
        let model = guess(text);
        assert_eq!(
            (model.stopped, &*model.diagnostics[0].file),
            (Some(Stopped::Error), Input::GUESS),
            "{text}"
        );
    }
}

/// The page allows 20 million steps and 32 MiB.
#[test]
fn the_puzzles_of_a_course_need_a_small_part_of_the_limits_of_the_page() {
    for (name, count) in [
        ("queens", 92),
        ("queens-without-constraints", 92),
        ("queens-by-attacks", 92),
        ("circuit", 120),
        ("colouring", 288),
    ] {
        for (most, steps) in [(Some(1), 1_000_000), (None, 4_000_000)] {
            let model = model(&example(name), |options| {
                (options.stable, options.max_models) = (true, most);
                (options.limits.max_steps, options.limits.max_memory) = (steps, 16);
            });
            assert_eq!(
                (model.stopped, model.stable.unwrap().len()),
                (None, most.unwrap_or(count) as usize),
                "{name}"
            );
        }
    }
}

/// This search is long enough to restart, and to forget learned clauses.
#[test]
fn a_long_search_finds_each_model_once() {
    let mut models = stable(&example("queens").replace("1,8", "1,10"), None).stable.unwrap();
    let found = models.len();
    models.dedup();
    assert_eq!([found, models.len()], [724; 2]);
}

/// One more pigeon than holes. Every proof that they do not fit is long.
fn pigeons(holes: u32) -> String {
    format!(
        r"in(P,H) :- between(0,{holes},P), between(1,{holes},H), \+ out(P,H).
          out(P,H) :- between(0,{holes},P), between(1,{holes},H), \+ in(P,H).
          :- between(0,{holes},P), \+ in(P,_).  :- in(P,H), in(Q,H), P < Q."
    )
}

#[test]
fn a_search_that_reaches_a_limit_claims_nothing_more_than_it_has_found() {
    assert_eq!(stable(&pigeons(6), None).stable, Some(vec![]));
    let limited = |program: &str| {
        model(program, |options| (options.stable, options.limits.max_steps) = (true, 300_000))
    };
    let hard = limited(&pigeons(11));
    assert_eq!(
        (hard.stopped, hard.undefined_atoms.len(), hard.stable, hard.stable_summary),
        (Some(Stopped::Limit), 264, None, None)
    );
    let many = limited(r"p(X) :- between(1,60,X), \+ q(X). q(X) :- between(1,60,X), \+ p(X).");
    let summary = many.stable_summary.unwrap();
    assert!(many.stopped == Some(Stopped::Limit) && many.stable.unwrap().len() > 100);
    assert!(!summary.complete && summary.all.is_empty() && summary.none.is_empty());
}

#[test]
fn endless_programs_end_at_a_limit_and_keep_their_rounds() {
    on_small_stack(|| {
        let limited = |program: &str, is_stable: bool| {
            model(program, |options| {
                (options.stable, options.rounds) = (is_stable, Some(u32::MAX));
                (options.limits.max_steps, options.limits.max_memory) = (500_000, 8);
            })
        };
        let counter = "n(0). n(Y) :- n(X), Y is X+1.";
        for program in [
            "n(0). n(s(X)) :- n(X).",
            "t(a). t(f(X,Y)) :- t(X), t(Y).",
            "d(a). d(f(X,X)) :- d(X).",
            "m(X,[X|_]). m(X,[_|T]) :- m(X,T).",
            counter,
        ] {
            let model = limited(program, false);
            assert_eq!(
                (model.stopped, model.rounds_complete),
                (Some(Stopped::Limit), Some(false)),
                "{program}"
            );
            assert!(model.rounds.unwrap().len() >= 4, "{program}");
        }
        for (program, is_stable) in [
            (counter, true),
            ("n(X) :- between(1,inf,X).", true),
            ("n(X) :- between(1,inf,X), X < 0.", false),
        ] {
            assert_eq!(limited(program, is_stable).stopped, Some(Stopped::Limit), "{program}");
        }
        let nested = format!("q(f(a)). p :- {}q(_){}.", r"\+ (q(_), ".repeat(120), ")".repeat(120));
        assert_eq!(rounds(&nested, 9).true_atoms, ["q(f(a))", "p"]);
    });
}

#[test]
fn what_a_model_leaves_out_is_said() {
    use sltnf::document::PictureKind;

    use crate::illustrations::picture;

    let stable = picture(r"p :- \+ q. q :- \+ p. :- p, write(x).", PictureKind::Stable, "");
    assert_eq!(Vec::from_iter(stable.diagnostics.iter().map(|found| &*found.code)), ["not-a-constraint"]);
    let names_constants = |program| {
        picture(program, PictureKind::Rounds, "").steps.pop().unwrap().sentence.contains("the constants")
    };
    assert_eq!(["p(X,X). q(a).", "p(X) :- q(X). q(a)."].map(names_constants), [true, false]);
}
