% The Hamiltonian circuits of the complete graph with 6 nodes. There are 120 stable models. The completion has more
% models, since the nodes of a second circuit would support one another.
node(N) :- between(1,6,N).
next(X,Y) :- node(X), node(Y), X \= Y, \+ skipped(X,Y).
skipped(X,Y) :- node(X), node(Y), X \= Y, \+ next(X,Y).
reached(Y) :- next(1,Y).
reached(Y) :- reached(X), next(X,Y).
:- next(X,Y), next(X,Z), Y < Z.
:- next(X,Z), next(Y,Z), X < Y.
:- node(N), \+ reached(N).
