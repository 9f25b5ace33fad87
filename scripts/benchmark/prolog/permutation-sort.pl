% Generate and test, with nothing pruned.
pick(X,[X|T],T).
pick(X,[H|T],[H|R]) :- pick(X,T,R).
shuffled([],[]).
shuffled([H|T],[X|Xs]) :- pick(X,[H|T],Rest), shuffled(Rest,Xs).
ordered([_]).
ordered([A,B|T]) :- A =< B, ordered([B|T]).
sorted(Rounds,S) :- between(1,Rounds,K), N is K+9, shuffled([N,8,3,7,1,6,2,5,4],S), ordered(S).
