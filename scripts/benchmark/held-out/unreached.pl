% Stratified negation over a large graph: the edges that lead into the part that a source reaches.
:- table reached/1, entrance/2.
reached(0).
reached(Y) :- edge(X,Y), reached(X).
entrance(X,Y) :- edge(X,Y), tnot(reached(X)), reached(Y).
