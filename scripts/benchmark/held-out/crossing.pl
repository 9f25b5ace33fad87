% Two groups cross a river in a boat, and the first is never outnumbered. States are nested structures.
:- table reached/2.
reached(N,at(left,bank(N,N),bank(0,0))).
reached(N,Next) :- reached(N,Now), cross(Now,Next).
cross(at(left,L,R),at(right,L1,R1)) :- ferry(L,R,L1,R1).
cross(at(right,L,R),at(left,L1,R1)) :- ferry(R,L,R1,L1).
ferry(bank(A,B),bank(C,D),bank(A1,B1),bank(C1,D1)) :-
    boat(X,Y), A1 is A-X, A1 >= 0, B1 is B-Y, B1 >= 0, C1 is C+X, D1 is D+Y, safe(A1,B1), safe(C1,D1).
boat(1,0). boat(2,0). boat(3,0). boat(4,0). boat(0,1). boat(0,2). boat(0,3). boat(0,4).
boat(1,1). boat(2,1). boat(3,1). boat(2,2).
safe(0,_).
safe(A,B) :- A > 0, A >= B.
