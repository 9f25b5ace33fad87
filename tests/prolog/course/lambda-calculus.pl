% A lambda calculus interpreter that reports ill-typed and diverging terms with exceptions.

:- op(200, yfx, @).

define(zero, fn(f, fn(x, x))).
define(succ, fn(n, fn(f, fn(x, f@(n@f@x))))).
define(two, succ@(succ@zero)).
define(three, succ@two).
define(times, fn(m, fn(n, fn(f, m@(n@f))))).
define(omega, fn(x, x@x)@fn(x, x@x)).

eval(N, _, N) :- integer(N), !.
eval(Name, Env, Value) :-
    atom(Name), !,
    (   memberchk(Name-V, Env) -> Value = V
    ;   define(Name, Term) -> eval(Term, [], Value)
    ;   existence_error(variable, Name)
    ).
eval(fn(X, Body), Env, closure(X, Body, Env)).
eval(F@A, Env, Value) :-
    eval(F, Env, Function),
    eval(A, Env, Argument),
    spend,
    invoke(Function, Argument, Value).
eval(A + B, Env, Value) :- eval(A, Env, X), eval(B, Env, Y), Value is X + Y.
eval(A // B, Env, Value) :- eval(A, Env, X), eval(B, Env, Y), Value is X // Y.

invoke(closure(X, Body, Env), Argument, Value) :- !,
    eval(Body, [X-Argument|Env], Value).
invoke(Other, _, _) :- type_error(function, Other).

spend :-
    flag(steps, N, N + 1),
    ( N < 200 -> true ; throw(out_of_fuel) ).

run(Term, Result) :-
    portray_clause(Term),
    setup_call_cleanup(
        flag(steps, _, 0),
        catch(once(eval(Term, [], Result)), Ball, recover(Ball, Result)),
        ( flag(steps, N, N), format("  ~d reductions~n", [N]) )).

recover(out_of_fuel, diverges) :- !.
recover(error(Formal, _), failed(Formal)) :- !.
recover(Ball, _) :- throw(Ball).

?- member(Term, [times@two@three@fn(k, k+1)@0, omega, 3@4, fn(x, y)@1, fn(x, 6//x)@0]), run(Term, Result).
