% A game on two heaps, with negation over moves that are computed.
:- table wins/2.
wins(A,B) :- move(A,B,C,D), tnot(wins(C,D)).
take(1). take(3). take(4).
move(A,B,C,B) :- take(N), C is A-N, C >= 0.
move(A,B,A,D) :- take(N), D is B-N, D >= 0.
move(A,B,C,D) :- take(N), C is A-N, C >= 0, D is B-N, D >= 0.
