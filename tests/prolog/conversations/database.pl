:- dynamic(counter/1).
counter(0).

tick(N) :- retract(counter(M)), N is M + 1, assertz(counter(N)).

colour(red). colour(green). colour(red).

:- table reach/1.
reach(X) :- counter(X).
