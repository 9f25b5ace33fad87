//! Large and deep programs work on a small stack, and each limit is an outcome with a name.

use sltnf::document::{Leaf, Stopped, Verdict};
use sltnf::{Evaluation, Input, Limits, Options, Procedure, draw};

use crate::support::{listed, on_small_stack, solve, trace};

#[test]
fn a_chain_of_a_million_calls_or_negations() {
    on_small_stack(|| {
        let calls = "down(0). down(N) :- N > 0, M is N-1, down(M).";
        assert_eq!(listed(&solve(calls, "down(1000000)").answers), "down(1000000)");
        let negations = r"even(0). even(N) :- N > 0, M is N-1, \+ even(M).";
        assert_eq!(listed(&solve(negations, "even(1000000)").answers), "even(1000000)");
        let cycle = r"p(N) :- M is (N+1) mod 200000, \+ p(M).";
        assert_eq!(listed(&solve(cycle, "p(0)").answers), "p(0)?");
    });
}

#[test]
fn thirty_atoms_that_all_negate_each_other_take_few_steps() {
    let program: String = (0..900).map(|pair| format!("p{} :- \\+ p{}.\n", pair / 30, pair % 30)).collect();
    let mut options = Options::default();
    options.limits.max_steps = 30_000;
    assert_eq!(listed(&sltnf::solve(Input::new(program).with_query("p0"), &options).answers), "p0?");
}

#[test]
fn a_ground_goal_stops_at_its_first_proof() {
    for program in
        ["p. p :- d(a).", "p :- q, r. q. q :- d(a). r.", "p :- n(X), X = s(s(0)). n(0). n(s(X)) :- n(X)."]
    {
        let solution = solve(&format!("{program} d(X) :- d(f(X))."), "p");
        assert_eq!((solution.verdict, solution.stopped), (Verdict::True, None), "{program}");
    }
}

#[test]
fn a_row_with_more_solutions_than_fit_in_a_batch_loses_none() {
    let facts: String = (0..40_000).map(|at| format!("e(3,{at}). ")).collect();
    let solution =
        solve(&format!("{facts} e(5,x). s(X) :- between(1,6,X). p(X,Y) :- s(X), e(X,Y)."), "p(X,Y)");
    assert_eq!((solution.answers.len(), solution.stopped), (40_001, None));
}

#[test]
fn a_long_list_is_ordinary() {
    on_small_stack(|| {
        let list = (0..200_000).map(|item| item.to_string()).collect::<Vec<_>>().join(",");
        let program = format!(
            "big([{list}]). len([],0). len([_|T],N) :- len(T,M), N is M+1. rev([],A,A). rev([H|T],A,R) :- rev(T,[H|A],R).
             copy([],[]). copy([H|T],[H|U]) :- copy(T,U).
             all(N,K,F) :- big(L), len(L,N), append(L,L,D), length(D,K), member(199999,L), rev(L,[],[F|_]), copy(L,C), C == L."
        );
        assert_eq!(listed(&solve(&program, "all(N,K,F)").answers), "all(200000,400000,199999)");
        assert_eq!(solve(&program, "big(L)").answers[0].goal, format!("big([{list}])"));
        assert_eq!(
            trace(&format!("{program} ?- big(L), length(L,N)."), Procedure::Sltnf).verdict,
            Verdict::True
        );
    });
}

#[test]
fn deep_terms_and_long_bodies() {
    on_small_stack(|| {
        let deep = format!("{}0{}", "s(".repeat(100_000), ")".repeat(100_000));
        assert_eq!(solve(&format!("d({deep})."), "d(X)").answers[0].bindings.0[0].1, deep);
        assert_eq!(
            listed(&solve(&format!("v(X) :- X is {}0.", "1+".repeat(100_000)), "v(X)").answers),
            "v(100000)"
        );
        assert_eq!(listed(&solve(&format!("q. p :- {}q.", "q, ".repeat(100_000)), "p").answers), "p");
        assert_eq!(listed(&solve(&format!("p :- {}true.", "fail ; ".repeat(100_000)), "p").answers), "p");
        assert_eq!(listed(&solve(&format!("p :- {}true.", r"\+ ".repeat(240)), "p").answers), "p");
    });
}

#[test]
fn a_deep_tree_is_drawn() {
    on_small_stack(|| {
        let trace = trace(r"p(N) :- M is N+1, \+ p(M).  ?- p(0).", Procedure::Sltnf);
        assert_eq!((trace.verdict, trace.iterations[0].nodes.len()), (Verdict::Unknown, 20_000));
        assert!(trace.iterations[0].nodes.iter().all(|node| matches!(node.leaf, None | Some(Leaf::Cutoff))));
        assert_eq!(draw::svg(&trace, 0).unwrap().matches("data-node=").count(), 20_000);
    });
}

#[test]
fn long_chains_and_cycles_of_tables_are_traced() {
    on_small_stack(|| {
        let negative = r"p(N) :- M is (N+1) mod 2500, \+ p(M).  ?- p(0).";
        let positive = r"p(N,X) :- M is (N+1) mod 2500, p(M,X).  ?- p(0,X).";
        let delayed = r"p(2500) :- undefined. p(N) :- N < 2500, M is N+1, p(M).  ?- p(0).";
        for method in [Procedure::Live, Procedure::Slg] {
            let verdicts = [negative, positive, delayed].map(|program| trace(program, method).verdict);
            assert_eq!(verdicts, [Verdict::Undefined, Verdict::False, Verdict::Undefined], "{method}");
        }
        for method in [Procedure::Live, Procedure::Slg, Procedure::Slt] {
            let endless = trace(r"p(N) :- M is N+1, \+ p(M).  ?- p(0).", method);
            assert_eq!((endless.verdict, endless.cost().nodes), (Verdict::Unknown, 20_000), "{method}");
            assert!(
                endless.iterations[0].nodes.iter().any(|node| node.leaf == Some(Leaf::Cutoff)),
                "{method}"
            );
            assert_eq!(draw::svg(&endless, 0).unwrap().matches("data-node=").count(), 20_000, "{method}");
        }
    });
}

#[track_caller]
fn stops(program: &str, code: &str, lower: impl Fn(&mut Limits)) {
    let mut options = Options::default();
    options.evaluation = Evaluation::WellFounded;
    lower(&mut options.limits);
    let solution = sltnf::solve(Input::new(program), &options);
    assert_eq!((solution.stopped, &*solution.diagnostics.last().unwrap().code), (Some(Stopped::Limit), code));
    assert_ne!(solution.verdict, Verdict::False);
}

#[test]
fn each_limit_is_named() {
    let endless = "p(N) :- M is N+1, p(M).  ?- p(0).";
    stops(endless, "limit-steps", |limits| limits.max_steps = 10_000);
    stops(endless, "limit-memory", |limits| limits.max_memory = 2);
    stops("?- between(1,inf,X).", "limit-answers", |limits| limits.max_answers = 10);
    stops("d(0,a). d(N,f(T,T)) :- N > 0, M is N-1, d(M,T).  ?- d(100,T).", "limit-term-size", |_| ());
    stops("?- X is 9**(9**9).", "limit-integer-digits", |_| ());
    stops(&"p. ".repeat(400_000), "limit-source-size", |limits| limits.max_source_size = 1);
    stops(&format!("p({}).", "[".repeat(2000)), "limit-nesting", |limits| limits.max_nesting = 1000);
    stops(&format!("p :- {}true.", r"\+ ".repeat(100_000)), "limit-control-depth", |_| ());
}

#[test]
fn the_memory_limit_counts_answers_and_delayed_literals() {
    // Small integers take no room in the term store, so only the solver's own parts grow.
    let pairs = "n(X) :- between(1,700,X). p(X,Y) :- n(X), n(Y).";
    let delayed = r"u :- \+ u. u :- between(1,200000,_), \+ u, u.";
    for program in [format!("{pairs} ?- p(X,Y), fail."), format!("{delayed} ?- u.")] {
        stops(&program, "limit-memory", |limits| limits.max_memory = 2);
        assert_eq!(sltnf::solve(Input::new(&program), &Options::default()).stopped, None);
    }
}

#[test]
fn shared_subterms_do_not_make_a_walk_endless() {
    let doubling: String =
        (0..60).map(|at| format!("X{} = f(X{at},X{at}), Y{} = f(Y{at},Y{at}), ", at + 1, at + 1)).collect();
    stops(&format!("p :- {doubling} X60 = Y60.  ?- p."), "limit-term-size", |limits| {
        limits.max_term_size = 100_000
    });
}
