% Eight queens, with an atom that denies itself in place of constraints. There are 92 stable models.
queen(R,C) :- between(1,8,R), between(1,8,C), \+ elsewhere(R,C).
elsewhere(R,C) :- between(1,8,C), queen(R,Other), Other =\= C.
f :- queen(R1,C), queen(R2,C), R1 \= R2, \+ f.
f :- queen(R1,C1), queen(R2,C2), R1 > R2, D is R1-R2, (C2 is C1+D ; C2 is C1-D), \+ f.
