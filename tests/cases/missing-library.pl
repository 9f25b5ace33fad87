% A library that we do not have. The one error names it.
:- use_module(library(clpb)).
either(X, Y) :- sat(X + Y).
?- either(0, Y).
% verdict: unknown
% stopped: error
% error: library(clpb)
