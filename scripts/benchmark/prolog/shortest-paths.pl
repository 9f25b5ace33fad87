% Mode-directed tabling.
:- table route(_,min).
route(0,0).
route(Y,D) :- route(X,A), edge(X,Y), D is A+1+(X+Y) mod 9.
