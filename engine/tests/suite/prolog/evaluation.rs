//! Which evaluation a goal gets, the mending of loops, directives, and `dif/2`.

use sltnf::{Evaluation, Input, Options, Session};

use super::{check, check_under, described};

const CYCLE: &str = "e(a,b). e(b,c). e(c,a).";
const RIGHT: &str = "p(X,Y) :- e(X,Y). p(X,Y) :- e(X,Z), p(Z,Y).";
const LEFT: &str = "p(X,Y) :- e(X,Y). p(X,Y) :- p(X,Z), e(Z,Y).";

#[test]
fn a_run_is_prologs_only_if_it_reaches_a_procedural_construct() {
    let program = "q(1). q(1). q(2) :- !. r(X) :- q(X), X > 5, write(X).";
    check(&format!("{program} ?- q(1)."), "yes");
    check(&format!("{program} ?- q(X)."), "X = 1 ×2; X = 2 | prolog");
    check_under(Evaluation::WellFounded, &format!("{program} ?- q(X)."), "X = 1 | unsupported");
    check_under(Evaluation::Prolog, &format!("{program} ?- q(1)."), "yes ×2 | prolog");
    check("?- (1 < 2 -> X = a ; X = b), (memberchk(X,[b]) -> Y = c ; Y = d).", "X = a, Y = d");
    // The solver gets nowhere near the output.
    check("d(0). d(N) :- N > 0, M is N-1, d(M). ?- d(1000000), write(done).", "yes | \"done\" | prolog");
    check(r"?- \+ member(X,[a]) ; write(other).", "X = _A | \"other\" | prolog");
}

#[test]
fn the_library_and_call_are_well_founded() {
    for evaluation in [Evaluation::Auto, Evaluation::WellFounded] {
        let check = |program: &str, expected| check_under(evaluation, program, expected);
        check(&format!("{CYCLE} {LEFT} ?- maplist(p(a),[b,c,a]), reverse([1,2],L)."), "L = [2,1]");
        check(r"w(X) :- G = w(X), call(\+, G). ?- w(a).", "yes?");
        check(r"u :- \+ u. t. ?- member(G,[t,u,fail]), G.", "G = t; G = u?");
        check("p(X) :- call(p,X). p(a). ?- p(X).", "X = a");
        check("odd(X) :- X mod 2 =:= 1. ?- include(odd,[1,2,3],L).", "L = [1,3]");
        check(r"q(a). n(G) :- \+ G. r(X) :- call(n,q(X)). ?- r(X).", "floundered | floundered");
        check("reverse(a,b). ?- reverse(X,Y), last([1,2],Z).", "X = a, Y = b, Z = 2");
        check("append(a,b,c). ?- prefix([1],[1,2]).", "yes");
    }
}

#[test]
fn a_negation_that_is_not_ground_flounders_or_is_prologs() {
    let program = r"q(a). r(b). p(X) :- \+ q(X), r(X).";
    check(&format!("{program} ?- p(X)."), "floundered | floundered");
    check(&format!("{program} ?- nl, p(X)."), "false | \"\\n\" | unsound-negation | prolog");
    check(&format!("{program} ?- p(X), nl."), "false | unsound-negation | prolog");
    check_under(Evaluation::Prolog, &format!("{program} ?- p(X)."), "false | prolog");
    check(r"q(a,b). p :- \+ q(c,_), !. ?- p.", "yes | prolog");
    check(r"p :- !, X \= a, X = b. ?- p.", "false | unsound-negation | prolog");
}

#[test]
fn dif_waits_under_every_evaluation() {
    for &evaluation in Evaluation::ALL {
        let suffix = if evaluation == Evaluation::Prolog { " | prolog" } else { "" };
        let check =
            |program: &str, expected: &str| check_under(evaluation, program, &format!("{expected}{suffix}"));
        check("?- dif(X,a), member(X,[a,b]).", "X = b");
        check("apart(X,Y) :- dif(X,Y). q(a). q(b). ?- apart(X,a), q(X).", "X = b");
        check(
            "?- dif(X,a).",
            if evaluation == Evaluation::WellFounded { "floundered | floundered" } else { "X = _A" },
        );
        check(":- table t/1. t(a). t(X) :- apart(X), t(_), X = b. apart(X) :- dif(X,b). ?- t(X).", "X = a");
    }
}

#[test]
fn a_loop_is_mended_if_prolog_would_never_get_out() {
    let sorted = "L = [a,b,c] | would-loop | prolog";
    for paths in [
        RIGHT,
        LEFT,
        "p(X,Y) :- p(X,Z), p(Z,Y). p(X,Y) :- e(X,Y).",
        "p(X,Y) :- e(X,Y) ; q(X,Y). q(X,Y) :- e(X,Z), p(Z,Y).",
    ] {
        check(&format!("{CYCLE} {paths} all(L) :- setof(Y,p(a,Y),L). ?- all(L)."), sorted);
        check(&format!(r"{CYCLE} {paths} ?- \+ p(a,z), !."), "yes | would-loop | prolog");
    }
    check(
        &format!("e(a,b). e(b,c). {LEFT} ?- forall(p(a,_Y),write(_Y))."),
        "_Y = _A | \"bc\" | would-loop | prolog",
    );
    // The caller changes the state, but has no way to leave the loop.
    check(&format!("{CYCLE} {RIGHT} ?- p(a,_), flag(n,N,N+1), fail."), "false | would-loop | prolog");
    let counting =
        "count :- p(a,_), flag(n,N,N+1), fail. count :- flag(n,N,N), write(N). :- initialization(count).";
    check(&format!("{CYCLE} {RIGHT} {counting}"), "yes | \"3\" | would-loop");
    let game = r"m(a,b). m(b,a). m(c,d). move(X,Y) :- m(X,Y), !.";
    let draws = "X = c; X = a?; X = b? | would-loop | prolog";
    check(&format!(r"{game} w(X) :- move(X,Y), \+ w(Y). ?- member(X,[a,b,c,d]), w(X)."), draws);
    check(
        &format!(r"{game} w(X) :- move(X,Y), l(Y). l(X) :- not(w(X)). ?- member(X,[a,b,c,d]), w(X)."),
        draws,
    );
    // A mended table is worked out again after a change, since Prolog would see that.
    let changing = format!(":- dynamic e/2. {CYCLE} {RIGHT} n(N) :- aggregate_all(count,p(a,_),N).");
    check(&format!("{changing} ?- n(A), assertz(e(c,d)), n(B)."), "A = 3, B = 4 | would-loop | prolog");
}

#[test]
fn a_run_that_ends_in_prolog_is_never_changed() {
    check("n(0). n(s(X)) :- n(X). ?- n(X), X = s(s(_)), !.", "X = s(s(0)) | prolog");
    check("n(0). n(N) :- n(M), N is M+1. ?- n(X), X > 1000, !.", "X = 1001 | prolog");
    let chain = "e(X,Y) :- between(0,299,X), Y is X+1.";
    check(&format!("{chain} {LEFT} ?- p(0,Y), Y > 250, !."), "Y = 251 | prolog");
    check(
        &format!("{chain} {LEFT} ?- catch((p(0,_Y), _Y > 250, throw(_Y)),Z,true)."),
        "_Y = _A, Z = 251 | prolog",
    );
    check("r. r :- r. ?- r, flag(n,N,N+1), N > 20000, !.", "N = 20001 | prolog");
    check(
        &format!("{CYCLE} {RIGHT} n(N) :- aggregate_all(count,limit(30000,p(a,_)),N). ?- n(N)."),
        "N = 30000 | prolog",
    );
}

#[test]
fn a_loop_that_is_not_mended_names_its_call() {
    let mut options = Options::default();
    options.limits.max_steps = 100_000;
    for (evaluation, program) in [
        (Evaluation::Prolog, "p(X) :- p(X). ?- p(a)."),
        (Evaluation::Auto, "p(X) :- write(''), p(X). ?- p(a)."),
    ] {
        options.evaluation = evaluation;
        let solution = sltnf::solve(Input::new(program), &options);
        assert_eq!(described(&solution), "unknown | limit-steps | prolog");
        assert!(solution.diagnostics[0].message.contains("`p(a)` calls itself"));
    }
}

#[test]
fn directives_run_first_and_leave_the_program() {
    check(
        ":- initialization(write(c)). :- write(a). :- write(b), halt, write(no). q. ?- q.",
        "yes | \"abc\"",
    );
    check(":- dynamic q/1. q(1). :- retract(q(1)), assertz(q(2)). ?- q(X).", "X = 2 | prolog");
    check("main :- write(hello). :- initialization(main).", "yes | \"hello\"");
    check(
        ":- fail. :- throw(up). :- repeat, fail. :- write(next). ?- true.",
        "yes | \"next\" | failed-directive | uncaught-exception | limit-steps",
    );
    check(
        &format!("{CYCLE} {RIGHT} :- setof(Y,p(a,Y),L), write(L). ?- p(a,a)."),
        "yes | \"[a,b,c]\" | would-loop",
    );
    check_under(Evaluation::WellFounded, ":- write(a). ?- true.", "yes | skipped-directive");
    check("?- member(X,[1,2,3]), (X > 1 -> halt ; true), write(X).", "X = 1 | \"1\" | prolog");
    assert_eq!(sltnf::check(Input::new(":- throw(up)."), &Options::default()).diagnostics, []);
}

#[test]
fn an_unknown_predicate_is_false_unless_its_error_is_caught() {
    check("?- nl, nowhere.", "false | \"\\n\" | undefined-predicate | prolog");
    check("?- catch(nowhere,other,true).", "false | undefined-predicate | prolog");
    check(
        "?- catch(nowhere,error(existence_error(_,P),_),true).",
        "P = nowhere/0 | undefined-predicate | prolog",
    );
    check(r"?- \+ later(_), assertz(later(a)), later(X).", "X = a | prolog");
    check("?- catch(see(file),_,true).", "unknown | unsupported | prolog");
}

#[test]
fn nothing_lasts_from_one_run_to_the_next() {
    let program = ":- dynamic q/1. ?- assertz(q(X)), aggregate_all(count,q(_),N), gensym(g,G), read(T), R is random(1000000).";
    let mut session = Session::new(Input::new(program).with_input("one. two."), &Options::default());
    let [first, second] = [(); 2].map(|()| {
        let solved = session.solve(&mut |_| ());
        described(&session.solution(&solved))
    });
    assert!(first == second && first.starts_with("X = _A, N = 1, G = g1, T = one, R = "), "{first}");
}

#[test]
fn a_stream_shows_its_first_answers_while_it_runs() {
    for (program, output) in [("?- between(1,inf,X).", None), ("?- write(a), between(1,inf,X).", Some("a"))] {
        let (mut options, mut seen) = (Options::default(), None);
        options.limits.max_steps = 3_000_000;
        Session::new(Input::new(program), &options)
            .solve_watched(&mut |_, so_far| _ = seen.get_or_insert_with(so_far));
        let seen = seen.unwrap();
        assert_eq!(
            (seen.answers.len(), seen.answers[0].bindings.to_string(), seen.output.as_deref()),
            (100, "X = 1".into(), output)
        );
    }
}

#[test]
fn a_directive_changes_the_clauses_that_stand_above_it() {
    check(":- dynamic c/1. :- retractall(c(_)). c(0). ?- findall(X,c(X),[Y]).", "X = _A, Y = 0 | prolog");
    let program = ":- dynamic c/1. :- initialization(assertz(c(4))). c(1). :- assertz(c(2)). c(3).";
    check(&format!("{program} ?- c(X)."), "X = 1; X = 2; X = 3; X = 4 | prolog");
    // Mending runs the directives again.
    check(&format!("{program} r :- r. ?- c(X), \\+ r."), "X = 1; X = 2; X = 3; X = 4 | would-loop | prolog");
}

#[test]
fn what_could_mislead_is_warned_of() {
    check("go :- write(a), halt. ?- go.", "false | \"a\" | halted | prolog");
    check(r":- table u/0. u :- \+ u. ?- u, write(a), fail.", "false | \"a\" | undefined-effect | prolog");
    check("?- catch(_ is cputime,_,true).", "unknown | unsupported | prolog");
    let solution = sltnf::solve(Input::new("?- read(X), _ is X+1."), &Options::default());
    assert!(solution.diagnostics[0].hints[0].contains("after the end of its input"));
}

#[test]
fn a_meta_interpreter_gets_through_the_library() {
    let solve = "s(true) :- !. s((A,B)) :- !, s(A), s(B). s(G) :- clause(G,B), s(B).";
    check(&format!("{solve} p(X) :- append(X,_,[1]). ?- s(p(X))."), "X = []; X = [1] | prolog");
    check("go :- retractall(last(_,_)), assertz(subset(a,b)). ?- go.", "yes | prolog");
}
