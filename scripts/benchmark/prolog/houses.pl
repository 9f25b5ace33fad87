% A puzzle of five houses, solved by unification and backtracking. Each round marks its houses.
among(X,[X|_]).
among(X,[_|T]) :- among(X,T).
left(A,B,[A,B|_]).
left(A,B,[_|T]) :- left(A,B,T).
beside(A,B,L) :- left(A,B,L).
beside(A,B,L) :- left(B,A,L).
street(K,S) :-
    S = [h(K,_,_,_,_),h(K,_,_,_,_),h(K,_,_,_,_),h(K,_,_,_,_),h(K,_,_,_,_)],
    among(h(_,ann,red,_,_),S), among(h(_,bob,_,dog,_),S), among(h(_,_,green,_,tea),S),
    among(h(_,cy,_,_,milk),S), left(h(_,_,white,_,_),h(_,_,green,_,_),S), among(h(_,_,blue,cat,_),S),
    beside(h(_,di,_,_,_),h(_,_,blue,_,_),S), beside(h(_,_,_,fox,_),h(_,_,_,_,juice),S),
    among(h(_,ed,_,owl,_),S), among(h(_,_,grey,_,juice),S), among(h(_,_,_,eel,_),S),
    among(h(_,_,_,_,water),S), among(h(_,_,_,_,cocoa),S).
owner(Rounds,Who) :- between(1,Rounds,K), street(K,S), among(h(_,Who,_,eel,_),S), K =:= Rounds.
