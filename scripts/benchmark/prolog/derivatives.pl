% Symbolic differentiation, with cuts.
d(U+V,X,DU+DV) :- !, d(U,X,DU), d(V,X,DV).
d(U*V,X,DU*V+U*DV) :- !, d(U,X,DU), d(V,X,DV).
d(log(U),X,DU*inverse(U)) :- !, d(U,X,DU).
d(inverse(U),X,minus*DU*inverse(U*U)) :- !, d(U,X,DU).
d(X,X,1) :- !.
d(_,_,0).
leaves(U+V,A,C) :- !, leaves(U,A,B), leaves(V,B,C).
leaves(U*V,A,C) :- !, leaves(U,A,B), leaves(V,B,C).
leaves(_,A,B) :- B is A+1.
third(K,N) :- d(log(x*x+K)*(x+K)*x,x,A), d(A,x,B), d(B,x,C), leaves(C,0,N).
last_round(Rounds,N) :- between(1,Rounds,K), third(K,N), K =:= Rounds.
