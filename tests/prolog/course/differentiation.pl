% Symbolic differentiation followed by bottom-up simplification with rewrite rules.

:- op(650, xfx, wrt).
:- op(700, xfx, ==>).

d(X, X, 1) :- !.
d(C, _, 0) :- atomic(C), !.
d(-U, X, -DU) :- d(U, X, DU).
d(U + V, X, DU + DV) :- d(U, X, DU), d(V, X, DV).
d(U - V, X, DU - DV) :- d(U, X, DU), d(V, X, DV).
d(U * V, X, DU * V + U * DV) :- d(U, X, DU), d(V, X, DV).
d(U / V, X, (DU * V - U * DV) / V^2) :- d(U, X, DU), d(V, X, DV).
d(U^N, X, N * U^M * DU) :- integer(N), M is N - 1, d(U, X, DU).
d(F, X, DU * DF) :- outer(F, DF), arg(1, F, U), d(U, X, DU).

outer(sin(U), cos(U)).
outer(cos(U), -sin(U)).
outer(exp(U), exp(U)).
outer(log(U), 1 / U).

0 + A ==> A.
A + 0 ==> A.
A - 0 ==> A.
0 - A ==> -A.
0 * _ ==> 0.
1 * A ==> A.
A^1 ==> A.
A + -B ==> A - B.
A * -B ==> -(A * B).
A * N ==> N * A :- number(N), \+ number(A).
M * (N * A) ==> K * A :- number(M), number(N), K is M * N.
E ==> V :- E =.. [Op, A, B], memberchk(Op, [+, -, *]), number(A), number(B), V is E.

simplify(E, E) :- atomic(E), !.
simplify(E, S) :-
    compound_name_arguments(E, F, Args0),
    maplist(simplify, Args0, Args),
    compound_name_arguments(E1, F, Args),
    ( E1 ==> E2 -> simplify(E2, S) ; S = E1 ).

derive(E wrt X, S) :-
    d(E, X, D),
    simplify(D, S),
    format("~w  gives  ~w~n", [E wrt X, S]).

?- member(E, [3*x^3 - 2*x + 7, x*cos(x), exp(x^2), 1/(x+a), log(sin(x)), x^(-2)]), derive(E wrt x, D).
