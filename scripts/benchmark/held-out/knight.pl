% The paths of a knight that visit no square twice.
jump(1,2). jump(2,1). jump(-1,2). jump(-2,1). jump(1,-2). jump(2,-1). jump(-1,-2). jump(-2,-1).
step(X-Y,U-V) :- jump(A,B), U is X+A, U >= 1, U =< 5, V is Y+B, V >= 1, V =< 5.
walk(0,_,_).
walk(N,Here,Seen) :- N > 0, step(Here,Next), \+ member(Next,Seen), M is N-1, walk(M,Next,[Next|Seen]).
paths(Rounds,Count) :- between(1,Rounds,K), findall(x,walk(9,1-1,[1-1]),All), length(All,Count), K =:= Rounds.
