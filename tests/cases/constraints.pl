% A constraint whose variables are known is plain arithmetic, also under a table.
:- use_module(library(clpfd)).
:- table triangle/2.
triangle(0, 0).
triangle(N, T) :- N #> 0, M #= N - 1, triangle(M, S), T #= S + N.
?- triangle(4, T).
% verdict: true
% true: triangle(4,10)
