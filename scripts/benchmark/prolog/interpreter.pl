% A meta-interpreter that runs naive reverse.
rule(app([],L,L),[]).
rule(app([H|T],L,[H|R]),[app(T,L,R)]).
rule(rev([],[]),[]).
rule(rev([H|T],R),[rev(T,S),app(S,[H],R)]).
prove([]).
prove([G|Gs]) :- rule(G,Body), prove(Body), prove(Gs).
from(N,N,[]).
from(I,N,[I|T]) :- I < N, J is I+1, from(J,N,T).
last_round(Rounds,Last) :- between(1,Rounds,K), N is K+60, from(K,N,L), prove([rev(L,[Last|_])]), K =:= Rounds.
