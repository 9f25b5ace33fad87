% Insertion into a red-black tree.
insert(X,T,t(black,L,Y,R)) :- down(T,X,t(_,L,Y,R)).
down(nil,X,t(red,nil,X,nil)).
down(t(C,L,Y,R),X,T) :- compare(Order,X,Y), side(Order,C,L,Y,R,X,T).
side(<,C,L,Y,R,X,T) :- down(L,X,M), balance(C,M,Y,R,T).
side(=,C,L,Y,R,_,t(C,L,Y,R)).
side(>,C,L,Y,R,X,T) :- down(R,X,M), balance(C,L,Y,M,T).
balance(black,L,V,R,t(red,t(black,A,X,B),Y,t(black,C,Z,D))) :- skewed(L,V,R,A,X,B,Y,C,Z,D), !.
balance(C,L,V,R,t(C,L,V,R)).
skewed(t(red,t(red,A,X,B),Y,C),Z,D,A,X,B,Y,C,Z,D).
skewed(t(red,A,X,t(red,B,Y,C)),Z,D,A,X,B,Y,C,Z,D).
skewed(A,X,t(red,t(red,B,Y,C),Z,D),A,X,B,Y,C,Z,D).
skewed(A,X,t(red,B,Y,t(red,C,Z,D)),A,X,B,Y,C,Z,D).
fill(0,_,T,T) :- !.
fill(N,X,T0,T) :- Y is (X*75+74) mod 65537, insert(Y,T0,T1), M is N-1, fill(M,Y,T1,T).
root(Rounds,Root) :- between(1,Rounds,K), fill(3000,K,nil,t(_,_,Root,_)), K =:= Rounds.
