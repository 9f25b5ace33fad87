% A library that we do not have. The one error names it.
:- use_module(library(clpfd)).
:- table triangle/2.
triangle(0, 0).
triangle(N, T) :- N #> 0, M #= N - 1, triangle(M, S), T #= S + N.
?- triangle(4, T).
% verdict: unknown
% stopped: error
% error: library(clpfd)
