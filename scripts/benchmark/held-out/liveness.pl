% Live variables: a backward analysis of a flow graph, with negation.
:- table live/2, kills/2.
live(At,V) :- use(At,V).
live(At,V) :- live(Next,V), flow(At,Next), tnot(kills(At,V)).
kills(At,V) :- def(At,V).
