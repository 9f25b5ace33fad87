% An incremental table follows a change of the dynamic predicate that it has read.
:- table reach/2 as incremental.
:- dynamic link/2 as incremental.
link(a, b).

reach(X, Y) :- link(X, Y).
reach(X, Y) :- reach(X, Z), link(Z, Y).

?- setof(Y, reach(a, Y), Before), assertz(link(b, c)), setof(Y, reach(a, Y), After).
% verdict: true
% bindings: Y = _A, Before = [b], After = [b,c]
