% Memoing by hand, and a counter.
:- dynamic known/2, calls/1.
calls(0).

tick :- retract(calls(N)), M is N + 1, assertz(calls(M)).

stairs(N, W) :- known(N, W), !.
stairs(N, 1) :- N < 2, !.
stairs(N, W) :-
    tick, A is N - 1, B is N - 2, stairs(A, WA), stairs(B, WB), W is WA + WB,
    asserta(known(N, W)).

?- retractall(known(_, _)), stairs(20, Ways), calls(Calls).
% verdict: true
% bindings: Ways = 10946, Calls = 19
