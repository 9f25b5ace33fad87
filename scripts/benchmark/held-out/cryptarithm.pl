% CROSS + ROADS = DANGER, column by column. Each round shifts the digits' order.
digit(D,[D|Ds],Ds).
digit(D,[E|Ds],[E|Es]) :- digit(D,Ds,Es).
column(In,A,B,Sum,Out) :- T is In+A+B, Sum is T mod 10, Out is T // 10.
puzzle(D0,[C,R,O,S,A,D,N,G,E]) :-
    digit(S,D0,D1), digit(D,D1,D2), digit(O,D2,D3), digit(A,D3,D4), digit(C,D4,D5),
    column(0,S,S,R,K1), digit(R,D5,D6), column(K1,S,D,E,K2), digit(E,D6,D7),
    column(K2,O,A,G,K3), digit(G,D7,D8), column(K3,R,O,N,K4), digit(N,D8,_),
    column(K4,C,R,A,D), C > 0, D > 0.
digits(10,_,[]).
digits(I,K,[D|Ds]) :- I < 10, D is (I+K) mod 10, J is I+1, digits(J,K,Ds).
solutions(Rounds,Letters) :- between(1,Rounds,K), digits(0,K,Ds), puzzle(Ds,Letters), K =:= Rounds.
