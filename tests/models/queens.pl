% Eight queens, with constraints. There are 92 stable models.
n(X) :- between(1,8,X).
queen(R,C) :- n(R), n(C), \+ empty(R,C).
empty(R,C) :- n(R), n(C), \+ queen(R,C).
filled(R) :- queen(R,_).
:- n(R), \+ filled(R).
:- queen(R,C1), queen(R,C2), C1 \= C2.
:- queen(R1,C), queen(R2,C), R1 \= R2.
:- queen(R1,C1), queen(R2,C2), R1 < R2, abs(R1-R2) =:= abs(C1-C2).
