% Each option of a unit test, in a test that passes and in one that fails. The names say which.

:- use_module(library(plunit)).
:- dynamic stock/1.

helper(program).
uses_helper(X) :- helper(X).
digit(1).
digit(2).

:- begin_tests(results).

helper(results).

test(pass_plain) :- digit(2).
test(fail_plain) :- digit(3).
test(pass_true, true((X > 0, X < 2))) :- X = 1.
test(fail_true, [true(X > 1)]) :- X = 1.
test(pass_same, X == 1) :- X = 1.
test(fail_same, X == 2) :- digit(X).
test(pass_unifies, X = f(_)) :- X = f(1).
test(pass_equal, X =:= 1.0) :- X = 1.
test(pass_variant, X =@= f(_, _)) :- functor(X, f, 2).
test(fail_variant, X =@= f(_, _)) :- X = f(Y, Y).
test(fail_check, true(X > a)) :- X = 1.
test(pass_fail, fail) :- digit(3).
test(fail_fail, fail) :- digit(1).
test(pass_all, all(X == [1, 2])) :- digit(X).
test(fail_all, all(X == [2, 1])) :- digit(X).
test(fail_too_few, all(X = [_, _, _])) :- digit(X).
test(pass_set, set(X == [2, 1, 1])) :- digit(X).
test(fail_set, set(X == [1])) :- digit(X).
test(pass_throws, throws(ball(_))) :- throw(ball(1)).
test(fail_general_ball, throws(ball(1))) :- throw(ball(_)).
test(fail_no_ball, throws(_)) :- true.
test(pass_error, error(type_error(evaluable, _))) :- _ is foo + 1.
test(pass_context, error(evaluation_error(_), _)) :- _ is 1 / 0.
test(fail_error, error(type_error(_, _))) :- _ is 1 / 0.
test(fail_raises) :- _ is 1 / 0.
test(fail_unknown) :- no_such_predicate.
test(fail_assertion) :- assertion(digit(3)).
test(fail_waiting, X == 1) :- freeze(X, fail).
test(pass_open) :- digit(_).
test(pass_nondet, nondet) :- digit(_).
test(pass_helper, all(X-Y == [results-program])) :- helper(X), uses_helper(Y).

:- end_tests(results).

:- begin_tests(options, [setup(assertz(user:stock(1))), cleanup(retractall(user:stock(_)))]).

helper(options).
word --> [options].
append(_, _, mine).

test(pass_plain, X == 1) :- stock(X).
test(pass_helper, [setup(helper(X)), true(L == [options])]) :- length(L, 1), maplist(helper, L), phrase(word, [X]).
test(pass_library_name, X == mine) :- append([], [], X).
test(pass_forall, forall(digit(X))) :- X > 0.
test(fail_forall, forall(digit(X))) :- X < 2.
test(pass_cleanup, [setup(nb_setval(state, open)), cleanup(nb_setval(state, closed))]) :- nb_getval(state, open).
test(pass_condition, condition(digit(1))) :- true.
test(pass_skipped_condition, condition(digit(3))) :- fail.
test(pass_skipped_setup, setup(fail)) :- fail.
test(pass_blocked, blocked('not written yet')) :- fail.
test(pass_fixme, fixme(slow)) :- fail.

:- end_tests(options).

:- begin_tests(later, [blocked(unfinished)]).

word --> [later].

test(pass_blocked) :- fail.

:- end_tests(later).
