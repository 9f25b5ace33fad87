//! Answers that rest on constraints under each evaluation, errors, and limits.

use sltnf::document::{Solution, Stopped, Verdict};
use sltnf::{Evaluation, Input, Options, Procedure};

use super::{IMPORT, solve_under, solve_with};
use crate::support::on_small_stack;

fn texts(solution: &Solution) -> Vec<String> {
    solution.answers.iter().map(|answer| answer.text()).collect()
}

fn cause(solution: &Solution) -> (&str, &str) {
    solution.diagnostics.last().map_or(("", ""), |found| (&found.code, &found.message))
}

#[test]
fn an_answer_shows_what_it_rests_on_or_flounders() {
    let program = "a(X) :- dif(X,a). b(X) :- freeze(X,a(X)). c(X) :- X #> 1. c(X) :- X #< 0. c(X) :- X #> 1.";
    let cases: [(&str, &[&str]); 3] = [
        ("a(X)", &["a(_A) where dif(_A,a)"]),
        ("b(X)", &["b(_A) where freeze(_A,a(_A))"]),
        ("c(X)", &["c(_A) where _A in 2..sup", "c(_A) where _A in inf.. -1"]),
    ];
    for (query, expected) in cases {
        for evaluation in [Evaluation::Auto, Evaluation::Prolog] {
            let solution = solve_under(evaluation, program, query);
            assert_eq!(
                (texts(&solution), solution.stopped),
                (expected.iter().map(|&text| text.into()).collect(), None)
            );
        }
        let solution = solve_under(Evaluation::WellFounded, program, query);
        assert_eq!((solution.verdict, solution.answers.len()), (Verdict::Floundered, 0), "{query}");
        assert!(cause(&solution).1.contains("would have to wait"), "{query}");
    }
}

#[test]
fn json_has_a_residual_only_where_there_is_one() {
    let json = |query| serde_json::to_value(solve_with("", query)).unwrap()["answers"][0].clone();
    assert_eq!(
        json("X #< Y, Y in 1..3")["residual"],
        serde_json::json!(["_A in inf..2", "_A#=<_B+ -1", "_B in 1..3"])
    );
    assert!(json("X #< 2, X #> 0").get("residual").is_none());
}

#[test]
fn constraints_are_logic_under_every_evaluation() {
    let program = "pair(X,Y) :- [X,Y] ins 1..3, X #< Y, label([X,Y]).
        win(X) :- X in 1..3, Y #= X mod 3 + 1, label([X]), \\+ win(Y).
        path(a,0). path(X,N) :- path(Y,M), edge(Y,X), N #= M+1, N #< 4. edge(a,b). edge(b,a).";
    for evaluation in [Evaluation::Auto, Evaluation::WellFounded] {
        let solve = |query| solve_under(evaluation, program, query);
        assert_eq!(texts(&solve("pair(X,Y)")), ["pair(1,2)", "pair(1,3)", "pair(2,3)"]);
        assert_eq!(solve("win(X)").verdict, Verdict::Undefined);
        assert_eq!((texts(&solve("path(b,N)")).len(), solve("path(b,N)").stopped), (2, None));
    }
}

#[test]
fn labeling_keeps_its_order_under_auto() {
    let solution = solve_under(Evaluation::Auto, "", "[X,Y] ins 1..2, labeling([down], [X,Y])");
    let values: Vec<String> = solution.answers.iter().map(|answer| answer.bindings.to_string()).collect();
    assert_eq!(values, ["X = 2, Y = 2", "X = 2, Y = 1", "X = 1, Y = 2", "X = 1, Y = 1"]);
}

#[test]
fn a_constrained_variable_that_reaches_a_table_is_named() {
    let program = ":- table t/1, u/1. t(1). u(X) :- X #> 3. v(Size) :- Size #> 0, t(Size).";
    let cases = [
        ("X in 1..3, t(X)", "`X` has the constraint `X in 1..3`, and reaches a table in the call `t(X)`"),
        (
            "freeze(Y,true), t(Y)",
            "`Y` has the constraint `freeze(Y,true)`, and reaches a table in the call `t(Y)`",
        ),
        ("v(_)", "`Size` has the constraint `Size in 1..sup`, and reaches a table in the call `t(Size)`"),
        ("u(_)", "`_A` has the constraint `_A in 4..sup`, and reaches a table in the answer `u(_A)`"),
    ];
    for (query, message) in cases {
        for evaluation in [Evaluation::Auto, Evaluation::Prolog] {
            let solution = solve_under(evaluation, program, query);
            assert_eq!(
                (solution.stopped, cause(&solution).0),
                (Some(Stopped::Error), "constraint-in-table"),
                "{query}"
            );
            assert!(cause(&solution).1.starts_with(message), "{}", cause(&solution).1);
        }
    }
    // An inequation only removes answers, so it can wait outside the table.
    assert_eq!(texts(&solve_with(program, "dif(X,2), t(X)")), ["dif(1,2), t(1)"]);
}

#[test]
fn a_method_that_cannot_keep_a_constraint_says_so() {
    let mut options = Options::default();
    options.procedure = Some(Procedure::Sltnf);
    let trace = sltnf::trace(Input::new(format!("{IMPORT}p(X) :- X #> 1, X #< 3. ?- p(X).")), &options);
    let message = trace.diagnostics.last().unwrap();
    assert_eq!((trace.verdict, &*message.code), (Verdict::Floundered, "floundered-constraint"));
    assert_eq!(message.hints.last().unwrap(), "Prolog would answer `X = 2`");
}

#[test]
fn a_missing_import_has_a_fix() {
    for body in ["X #> 1", "X in 1..3", "[X] ins 0..sup", "#\\ X"] {
        let solution =
            sltnf::solve(Input::new(format!("p(X) :- {body}.")).with_query("p(X)"), &Options::default());
        let found = &solution.diagnostics[0];
        assert_eq!(
            (&*found.code, &*found.fix.as_ref().unwrap().edits[0].text),
            ("missing-import", IMPORT),
            "{body}"
        );
    }
}

#[test]
fn a_program_keeps_its_own_predicates_of_the_same_names() {
    let program = "sum(_,_,own). label(own). element(a,b,c). X #< X.";
    let solution =
        solve_with(program, "sum(a,b,S), label(L), element(_,_,E), 1 #< N, X in 1..2, X #> 1, indomain(X)");
    assert_eq!(solution.answers[0].bindings.to_string(), "S = own, L = own, E = c, N = 1, X = 2");
}

#[test]
fn propagation_ends_or_spends_a_limit() {
    let cases = [
        ("[X,Y] ins 0..1000000000000, X #> Y, Y #> X", Some("limit-steps")),
        ("X #> Y, Y #> X, X #> 0", None),
        ("X #= Y*Y, Y #> X, X #> 1", None),
        ("X #= 2^Y, Y #> X, X #> 1", None),
        ("X #= 7^1000000", Some("limit-integer-digits")),
        ("X in 1..9, Y in 1..1000000000, Z #= X^Y", None),
        ("X #= 3^Y, Y in 100000000..100000001", None),
        ("X in 0..1000000000000, X mod 1000003 #= 5, X mod 1000033 #= 7, X #> 999999000000", None),
        ("length(L,2000), L ins 1..2000, all_distinct(L), label(L)", Some("limit-steps")),
    ];
    for (query, limit) in cases {
        let solution = solve_with("", query);
        assert_eq!(solution.stopped.map(|_| cause(&solution).0), limit, "{query}");
    }
}

#[test]
fn long_chains_and_deep_expressions_need_no_stack() {
    on_small_stack(|| {
        let program = "
            deep(0,_,X,X) :- !. deep(N,Op,X,E) :- M is N-1, F =.. [Op,X,1], deep(M,Op,F,E).
            negated(0,D,D) :- !. negated(N,D,E) :- M is N-1, negated(M,\\ D,E).
            relay([X],X) :- !. relay([X,Y|T],Z) :- freeze(X,Y = X), relay([Y|T],Z).";
        let queries = [
            "deep(50000,+,X,E), E #= 50007, R = X",
            "deep(20000,*,X,E), E #= 7, R = X",
            "negated(50000,7,D), R in D",
            "length(L,30000), chain(L,#<), L = [-29992|_], last(L,R), R #< 8",
            "length(L,50000), relay(L,R), L = [7|_]",
            "length(L,20000), chain(L,#=<), copy_term(L,[7|_],Goals), Goals = [_|_], R = 7",
        ];
        for query in queries {
            let solution = solve_with(&format!("{program} go(R) :- {query}."), "go(R)");
            assert_eq!(texts(&solution), ["go(7)"], "{query}: {:?}", cause(&solution));
        }
    });
}
