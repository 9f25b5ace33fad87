% The longest palindrome within a sequence, by a memo table with cuts.
:- table longest/3.
longest(I,J,0) :- I > J, !.
longest(I,I,1) :- !.
longest(I,J,N) :- letter(I,X), letter(J,X), !, K is I+1, L is J-1, longest(K,L,M), N is M+2.
longest(I,J,N) :- K is I+1, L is J-1, longest(K,J,A), longest(I,L,B), N is max(A,B).
