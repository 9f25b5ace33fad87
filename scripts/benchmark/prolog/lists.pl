% Plain recursion over long lists.
upto(N,N,[N]).
upto(I,N,[I|T]) :- I < N, J is I+1, upto(J,N,T).
doubled([],[]).
doubled([X|Xs],[Y|Ys]) :- Y is 2*X, doubled(Xs,Ys).
reversed([],L,L).
reversed([X|Xs],A,L) :- reversed(Xs,[X|A],L).
total([],0).
total([X|Xs],S) :- total(Xs,T), S is (T+X) mod 1000003.
rounds(0,S,S).
rounds(K,S0,S) :-
    K > 0, N is 5000+K mod 100, upto(1,N,A), doubled(A,B), reversed(B,[],C), total(C,T),
    S1 is (S0+T) mod 1000003, J is K-1, rounds(J,S1,S).
