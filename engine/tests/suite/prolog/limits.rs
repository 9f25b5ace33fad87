//! The machine is bounded like every other evaluator, and reclaims its memory.

use sltnf::{Input, Limits, Options, Procedure};

use super::{described, read, with_prolog};
use crate::support::on_small_stack;

fn limited(program: &str, lower: impl Fn(&mut Limits)) -> String {
    let mut options = with_prolog();
    lower(&mut options.limits);
    let mut solution = sltnf::solve(Input::new(program), &options);
    (solution.output, solution.evaluation) = (None, None);
    described(&solution)
}

#[test]
fn each_endless_run_names_a_limit_that_cannot_be_caught() {
    for (goal, code) in [
        ("repeat, fail", "steps"),
        ("repeat, write(again), fail", "output"),
        ("format(\"~*c\",[2000000000,0'x])", "output"),
        ("with_output_to(atom(_),(repeat, nl, fail))", "output"),
        ("repeat, assertz(q(a)), fail", "memory"),
        ("deep(0)", "memory"),
        ("findall(X,between(1,inf,X),_)", "memory"),
        ("length(_,1000000000)", "term-size"),
        ("functor(_,f,1000000000000)", "term-size"),
        ("grow(a)", "term-size"),
        ("double(a,100,T), assertz(q(T))", "term-size"),
        ("_ is 9**(9**9)", "integer-digits"),
    ] {
        let program = format!(
            "deep(N) :- M is N+1, deep(M), nl.  grow(A) :- atom_concat(A,A,B), grow(B).
             double(T,0,T) :- !.  double(T,N,U) :- M is N-1, double(f(T,T),M,U).  ?- catch(({goal}),_,true)."
        );
        let found = limited(&program, |limits| {
            (limits.max_steps, limits.max_memory, limits.max_output, limits.max_term_size) =
                (20_000_000, 8, 10_000, 100_000)
        });
        assert_eq!(found, format!("unknown | limit-{code}"), "{goal}");
    }
}

#[test]
fn a_deterministic_recursion_runs_in_constant_memory() {
    for step in [
        "true",
        "X is N * 1.5, X > 0",
        "numlist(1,5,L), reverse(L,_)",
        "catch(true,_,true)",
        "(N mod 2 =:= 0 -> true ; once(member(_,[a,b])))",
        "retract(c(K)), J is K+1, assertz(c(J))",
        "findall(Y,member(Y,[N]),_)",
        "nb_setval(n,f(N))",
        "dif(Z,a), Z = b",
    ] {
        let program = format!(
            ":- dynamic c/1. c(0). loop(0). loop(N) :- N > 0, {step}, M is N-1, loop(M). ?- loop(400000)."
        );
        assert_eq!(limited(&program, |limits| limits.max_memory = 8), "yes", "{step}");
    }
}

#[test]
fn a_pure_recursion_that_is_too_long_for_tables_is_finished_by_the_machine() {
    let mut options = Options::default();
    options.limits.max_memory = 32;
    for (goal, expected) in
        [("down(10000000)", "yes"), ("slots(N)", "N = 20000"), ("towers(22,a,b,c,0,M)", "M = 4194303")]
    {
        assert_eq!(
            described(&sltnf::solve(Input::new(read("plain-recursion.pl")).with_query(goal), &options)),
            expected
        );
    }
}

#[test]
fn what_is_live_survives_collection() {
    let program = "
        waste :- numlist(1,3000,L), msort(L,_).
        build(0,[]) :- !.
        build(N,[f(N,X,Y,V)|T]) :- X is N/4.0, Y is 10**30+N, dif(V,0), (waste, fail ; waste), member(V,[0,N,x]), M is N-1, build(M,T).
        sum([],0).
        sum([f(N,X,Y,N)|T],S) :- sum(T,R), S is R + truncate(X*4) + Y - 10**30.
        total(S) :- build(300,L), sum(L,S), !.
        ?- total(S).";
    assert_eq!(limited(program, |_| ()), "S = 90300");
}

#[test]
fn nothing_overflows_a_small_stack() {
    on_small_stack(|| {
        for wrap in [
            "call(G)",
            r"\+ \+ G",
            "findall(x,G,[_])",
            "catch(G,_,true)",
            "once(G)",
            "forall(true,G)",
            "(G,true)",
            "(G -> true ; fail)",
            "bagof(x,G,_)",
        ] {
            let depth = if wrap.starts_with("bagof") { 2000 } else { 100_000 };
            let program = format!(
                "nest(0,G,G) :- !. nest(N,G,H) :- M is N-1, nest(M,{wrap},H). p :- nest({depth},true,H), H. ?- p."
            );
            assert_eq!(limited(&program, |_| ()), "yes", "{wrap}");
        }
        let tabled = r":- table t/1. t(0) :- !. t(N) :- M is N-1, findall(x,t(M),[_]). ?- t(100000).";
        assert_eq!(limited(tabled, |_| ()), "yes");
        let deep = format!("{}X{}", "s(".repeat(100_000), ")".repeat(100_000));
        let terms = format!(
            "d({deep},X). p :- d(T,a), d(U,_), copy_term(U,V), V = T, T == V, assertz(e(T)), e(W), msort([W,T],_), term_to_atom(T,A), term_to_atom(W,A). ?- p."
        );
        assert_eq!(limited(&terms, |_| ()), "yes");
        let wide: String = (0..100_000).map(|at| format!("q(X{at},X{}), ", at + 1)).collect();
        assert_eq!(limited(&format!("q(A,A). p(X0,X100000) :- {wide}!. ?- p(a,Y)."), |_| ()), "Y = a");
        assert_eq!(limited(&format!("p :- {}!. ?- p.", "fail ; ".repeat(100_000)), |_| ()), "yes");
        assert_eq!(
            limited(&format!("p(X) :- X is {}0. ?- p(X).", "1+".repeat(100_000)), |_| ()),
            "X = 100000"
        );
        assert_eq!(limited(&format!("p :- {}true. ?- p.", r"\+ ".repeat(240)), |_| ()), "yes");

        let mut options = with_prolog();
        options.procedure = Some(Procedure::Prolog);
        let endless = Input::new(r"p(N) :- M is N+1, \+ p(M).  ?- p(0).");
        assert_eq!(sltnf::trace(endless, &options).cost().nodes, 20_000);
        let proof = sltnf::explain(Input::new("d(0) :- !. d(N) :- M is N-1, d(M). ?- d(50000)."), &options);
        assert_eq!((proof.claims.len(), proof.truncated), (50_001, false));
    });
}

#[test]
fn a_collection_keeps_the_variables_of_a_call_that_saves_several_frames() {
    let terms: Vec<String> = (0..60).map(|at| format!("T{at}")).collect();
    let (built, listed) = (terms.join(" = f(N), "), terms.join(","));
    let program = format!(
        "rows(0,Rows,Rows).
        rows(N,Rows,All) :- {built} = f(N), nothing, M is N-1, rows(M,[[{listed}]|Rows],All).
        nothing.
        go(N) :- once(rows(N,[],Rows)), forall(member(Row,Rows), (Row = [f(K)|_], maplist(==(f(K)),Row)))."
    );
    let input = Input::new(program).with_query("go(10000)");
    assert_eq!(described(&sltnf::solve(input, &with_prolog())), "yes | prolog");
}
