% Quicksort of pseudo-random numbers, with cuts.
numbers(0,_,[]) :- !.
numbers(N,X,[X|T]) :- Y is (X*75+74) mod 65537, M is N-1, numbers(M,Y,T).
split([],_,[],[]).
split([X|T],P,[X|L],G) :- X =< P, !, split(T,P,L,G).
split([X|T],P,L,[X|G]) :- split(T,P,L,G).
quick([],R,R).
quick([P|T],R,R0) :- split(T,P,L,G), quick(G,R1,R0), quick(L,R,[P|R1]).
least(Rounds,Least) :- between(1,Rounds,K), numbers(2000,K,L), quick(L,[Least|_],[]), K =:= Rounds.
