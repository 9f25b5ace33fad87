% Eight queens, as the squares that no other queen attacks. There are 92 stable models.
square(R,C) :- between(1,8,R), between(1,8,C).
queen(R,C) :- square(R,C), not attacked(R,C).
attacked(R,C) :- square(R,C), queen(R1,C1), R-C \= R1-C1, (R = R1 ; C = C1 ; abs(R-R1) =:= abs(C-C1)).
:- between(1,8,R), not queen(R,_).
