% The usual first example of tabling has cuts in its base cases.
:- table ways/2.
ways(0, 1) :- !.
ways(1, 1) :- !.
ways(N, W) :- A is N - 1, B is N - 2, ways(A, X), ways(B, Y), W is X + Y.
?- ways(60, W).
% verdict: true
% true: ways(60,2504730781961)
% frozen: limit
