% The cheapest order in which to multiply matrices, by mode-directed tabling.
:- table cost(_,_,min).
cost(I,I,0).
cost(I,J,C) :-
    I < J, Last is J-1, between(I,Last,K), L is K+1, cost(I,K,A), cost(L,J,B),
    rows(I,X), rows(L,Y), End is J+1, rows(End,Z), C is A+B+X*Y*Z.
rows(I,N) :- N is I*I mod 29+2.
