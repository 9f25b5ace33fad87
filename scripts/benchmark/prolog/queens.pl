% Generate and test. Each round has a board of its own.
pick(X,[X|T],T).
pick(X,[H|T],[H|R]) :- pick(X,T,R).
safe(_,_,[]).
safe(Q,D,[P|Ps]) :- Q =\= P+D, Q =\= P-D, E is D+1, safe(Q,E,Ps).
place([],Qs,Qs).
place([R|Rs],Placed,Qs) :- pick(Q,[R|Rs],Rest), safe(Q,1,Placed), place(Rest,[Q|Placed],Qs).
rows(N,N,[]).
rows(I,N,[I|T]) :- I < N, J is I+1, rows(J,N,T).
boards(Rounds,Qs) :- between(1,Rounds,K), N is K+9, rows(K,N,Rows), place(Rows,[],Qs).
