% Dynamic programming over integers.
:- table distance/3.
distance(0,J,J).
distance(I,0,I) :- I > 0.
distance(I,J,D) :-
    I > 0, J > 0, I1 is I-1, J1 is J-1,
    distance(I1,J,A), distance(I,J1,B), distance(I1,J1,C),
    first(I,X), second(J,Y), D is min(min(A,B)+1,C+min(1,abs(X-Y))).
