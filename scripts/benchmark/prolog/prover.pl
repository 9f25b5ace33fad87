% A rewriting prover: formulas become nested conditionals, which are normalised and then checked.
rewrite(T,T) :- atomic(T), !.
rewrite(T,New) :- functor(T,F,N), functor(Mid,F,N), arguments(N,T,Mid), ( law(Mid,Next) -> rewrite(Next,New) ; New = Mid ).
arguments(0,_,_) :- !.
arguments(I,T,Mid) :- arg(I,T,A), rewrite(A,B), arg(I,Mid,B), J is I-1, arguments(J,T,Mid).
law(and(P,Q),if(P,Q,no)).
law(or(P,Q),if(P,yes,Q)).
law(neg(P),if(P,no,yes)).
law(implies(P,Q),if(P,Q,yes)).
law(if(if(A,B,C),D,E),if(A,if(B,D,E),if(C,D,E))).
valid(if(A,B,C),True,False) :- !,
    (   memberchk(A,True) -> valid(B,True,False)
    ;   memberchk(A,False) -> valid(C,True,False)
    ;   valid(B,[A|True],False), valid(C,True,[A|False])
    ).
valid(A,True,_) :- memberchk(A,True).
theorem(K,implies(and(implies(K,or(b,c)),and(implies(b,d),and(implies(c,d),neg(d)))),neg(K))).
last_round(Rounds,K) :- between(1,Rounds,K), theorem(K,F), rewrite(F,G), valid(G,[yes],[no]), K =:= Rounds.
