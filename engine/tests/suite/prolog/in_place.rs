//! `setarg/3` and `nb_setarg/3` beside the occurs check and the collector.

use super::check;

#[test]
fn no_term_becomes_cyclic() {
    for goal in [
        "T = f(a), setarg(1, T, g(T))",
        "T = f(a), U = g(T), ground(U), setarg(1, T, U)",
        "T = g(f(a)), ground(T), arg(1, T, F), setarg(1, F, X), X = T",
        "T = g(f(a)), ground(T), arg(1, T, F), nb_setarg(1, F, _), arg(1, F, X), X = T",
        "length(L, 100), T = f(a), U = [T|L], g(_) = g(U), setarg(1, T, h(X)), X = U",
        "T = f(X), U = g(X), X = a, keep(T, U), setarg(1, T, U)",
    ] {
        check(&format!("keep(_, _). p :- {goal}. ?- p."), "false | occurs-check | prolog");
    }
}

#[test]
fn values_outlast_collections_and_backtracking() {
    let litter = "litter :- numlist(1, 20000, L), reverse(L, _).";
    let kept = "S = s([]), ( between(1, 6, N), litter, arg(1, S, L), nb_setarg(1, S, [f(N)|L]), litter, fail ; litter )";
    check(&format!("{litter} p(S) :- {kept}. ?- p(S)."), "S = s([f(6),f(5),f(4),f(3),f(2),f(1)]) | prolog");
    let restored = "v(X), T = f(X), X = g(Y), Y = 1.5, ( setarg(1, T, b), litter, litter, fail ; litter )";
    check(&format!("{litter} v(_). p(T) :- {restored}. ?- p(T)."), "T = f(g(1.5)) | prolog");
}

#[test]
fn a_stack_in_an_argument_costs_a_few_steps_for_each_item() {
    let program = "push(S, N) :- arg(1, S, L), setarg(1, S, [N|L]).  pop(S, N) :- arg(1, S, [N|L]), setarg(1, S, L).
        p(X) :- S = s([]), numlist(1, 20000, Ns), maplist(push(S), Ns), length(Ms, 20000), maplist(pop(S), Ms), Ms = [X|_].";
    check(&format!("{program} ?- p(X)."), "X = 20000 | prolog");
}

/// Random changes, bindings and backtracking. After each, `ground/1` and the occurs check must agree with a walk that uses
/// no mark, and that walk would never end if a term had become cyclic.
#[test]
fn the_marks_of_the_occurs_check_stay_true() {
    let program = "
        vars(T, [T|Vs], Vs) :- var(T), !.
        vars(T, Vs, Ws) :- T =.. [_|As], foldl(vars, As, Vs, Ws).
        sound(T) :- vars(T, Vs, []), ( ground(T) -> Vs == [] ; Vs = [_|_] ), \\+ ( member(V, Vs), V = f(T) ).
        act(0, A, B) :- ignore(setarg(1, A, B)).
        act(1, A, _) :- setarg(1, A, g(_)).
        act(2, A, _) :- numlist(1, 30, L), setarg(1, A, L).
        act(3, A, _) :- nb_setarg(1, A, h(_)).
        act(4, A, _) :- nb_setarg(2, A, h(1)).
        act(5, A, B) :- ignore(( term_variables(A, [V|_]), V = B )).
        act(6, A, _) :- ignore(( term_variables(A, [V|_]), V = 1 )).
        act(7, _, _) :- ( true ; true ).
        run(0, _) :- !, fail.
        run(N, Ts) :- random_member(A, Ts), random_member(B, Ts), random_between(0, 7, K), act(K, A, B),
            ( forall(member(T, Ts), sound(T)) -> ground_some(Ts) ; throw(unsound) ), M is N - 1, run(M, Ts).
        ground_some(Ts) :- random_member(T, Ts), ( ground(T) -> true ; [_] = [T] ).
        ?- forall(between(1, 40, _), \\+ ( A = f(a, b), run(12, [A, f(A, c), f(_, _), f(d, e)]) )).";
    let mut options = super::with_prolog();
    options.limits.max_steps = 100_000_000;
    let solution = sltnf::solve(sltnf::Input::new(program), &options);
    assert_eq!((solution.answers.len(), solution.stopped), (1, None), "{:?}", solution.diagnostics);
}
