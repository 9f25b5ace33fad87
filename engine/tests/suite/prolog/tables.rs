//! Where tables and procedures meet.

use sltnf::{Input, Options};

use super::check;

#[test]
fn a_cut_prunes_after_what_is_not_open() {
    check(":- table t/1. t(X) :- q(X), !. t(c). q(a). q(b). ?- t(X).", "X = a | prolog");
    check(
        ":- table t/1, s/1. s(a). s(X) :- s(X). t(X) :- (s(X) -> true ; X = none). ?- t(X).",
        "X = a | prolog",
    );
    check(
        ":- table t/1. t(X) :- write(once), member(X,[a,a]). ?- t(X), t(Y).",
        "X = a, Y = a | \"once\" | prolog",
    );
    check(
        ":- table t/1. t(0). t(N) :- step(N). step(N) :- t(M), M < 3, write(M), N is M+1. ?- t(N), N > 2.",
        "N = 3 | \"012\" | prolog",
    );
    let closed = ":- table p/2. p(X,Y) :- e(X,Y). p(X,Y) :- p(X,Z), e(Z,Y). e(a,b). e(b,a).";
    check(
        &format!("{closed} n(N) :- aggregate_all(count,p(_,_),N). ?- n(N), once(p(b,b))."),
        "N = 4 | prolog",
    );
}

#[test]
fn a_table_with_modes_is_procedural_however_it_is_called() {
    for query in ["least(X)", "G = least, call(G,X)"] {
        let program = format!(":- table least(min).\nleast(2). least(1). ?- {query}.");
        let reason = sltnf::solve(Input::new(&program), &Options::default()).reason.unwrap();
        assert!(reason.ends_with("reaches the table with modes of `least(2)` on line 2."), "{reason}");
        super::check_under(sltnf::Evaluation::WellFounded, &program, "unknown | unsupported");
    }
}

#[test]
fn committing_to_an_open_table_is_an_error_that_names_the_cycle() {
    for body in [
        "t(_), !",
        "(t(_) -> true ; true)",
        "findall(Y,t(Y),_)",
        "once(s)",
        "forall(t(_),true)",
        "call((t(_),!))",
        "(t(_) *-> true ; true)",
    ] {
        let program = format!(":- table t/1, s/0. s :- t(_). t(b). t(a) :- {body}. ?- t(X).");
        check(&program, "X = b | open-table | prolog");
        let message = sltnf::solve(Input::new(&program), &Options::default()).diagnostics.remove(0).message;
        assert!(
            message.ends_with(if body == "once(s)" {
                "`s` → `t(_A)` → `s`"
            } else {
                "`t(_A)` → `t(_A)`"
            }),
            "{message}"
        );
    }
}

#[test]
fn committing_to_an_undefined_answer_is_an_error_that_names_it() {
    for goal in
        ["u(_), !", "(u(_) -> true ; true)", "findall(Y,u(Y),_)", r"\+ u(a), !", "include(u,[a],_), nl"]
    {
        let program = format!(r":- table u/1. u(a) :- \+ u(a). p :- {goal}. ?- p.");
        let found = sltnf::solve(Input::new(&program), &Options::default()).diagnostics.remove(0);
        assert!(found.code == "undefined-answer" && found.message.contains("`u(a)`"), "{found:?}");
    }
    check(r":- table u/0. u :- \+ u. q :- !. ?- u, q.", "yes? | prolog");
}

#[test]
fn a_ground_negation_of_a_table_is_well_founded_however_it_is_spelt() {
    for negation in [
        r"\+ u",
        "not(u)",
        "tnot(u)",
        r"call(\+, u)",
        r"G = u, \+ G",
        r"\+ call(u)",
        r"\+ (true, u)",
        r"\+ v",
    ] {
        check(&format!(":- table u/0. v :- u. u :- {negation}. ?- !, u."), "yes? | prolog");
    }
}

#[test]
fn a_table_outlasts_a_change_until_it_is_abolished() {
    let program = ":- table t/1. :- dynamic d/1. d(a). t(X) :- d(X). n(N) :- aggregate_all(count,t(_),N).";
    check(
        &format!("{program} ?- n(A), assertz(d(b)), n(B), abolish_all_tables, n(C)."),
        "A = 1, B = 1, C = 2 | stale-table | prolog",
    );
    check(&format!("{program} ?- assertz(d(b)), n(A)."), "A = 2 | prolog");
}

#[test]
fn an_exception_abandons_the_tables_that_it_leaves() {
    let program = ":- table t/1. t(a). t(b) :- t(_), flag(n,N,N+1), N =:= 0, throw(up). t(c).";
    check(
        &format!("{program} ?- catch(t(_),up,write(caught)), setof(X,t(X),L)."),
        "X = _B, L = [a,c] | \"caught\" | prolog",
    );
    check(":- table t/1. t(0). t(N) :- catch((t(M), M < 2, throw(M)),K,N is K+1). ?- t(1).", "yes | prolog");
}

#[test]
fn modes_keep_one_answer_for_each_key() {
    let facts = "f(a,3). f(a,1). f(b,5). f(a,2). j(X,Y,Z) :- Z is X*Y.";
    for (mode, value) in [
        ("min", 1),
        ("max", 3),
        ("sum", 6),
        ("first", 3),
        ("-", 3),
        ("last", 2),
        ("lattice(j/3)", 6),
        ("po('>'/2)", 3),
    ] {
        check(
            &format!(":- table t(_,{mode}). t(K,V) :- f(K,V). {facts} ?- t(a,A), t(b,B)."),
            &format!("A = {value}, B = 5 | prolog"),
        );
    }
    let roads = "e(a,b,4). e(b,c,1). e(c,a,1). e(a,c,9). e(a,d,1). e(d,b,1).";
    for rule in ["d(X,Z,A), e(Z,Y,B)", "e(X,Z,A), d(Z,Y,B)", "d(X,Z,A), d(Z,Y,B)"] {
        let program =
            format!(":- table d(_,_,min). d(X,Y,D) :- e(X,Y,D). d(X,Y,D) :- {rule}, D is A+B. {roads}");
        check(
            &format!("{program} all(L) :- setof(Y-D,d(a,Y,D),L). ?- all(L), \\+ d(a,c,9)."),
            "L = [a-4,b-2,c-3,d-1] | prolog",
        );
    }
    check(":- table t(min,_,max). t(1,k,1). t(2,k,2). ?- t(A,K,B).", "A = 1, K = k, B = 2 | prolog");
}
