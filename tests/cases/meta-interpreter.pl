% An interpreter over clause/2 that counts the rules it uses.
:- dynamic feeds/2, upstream/2.
feeds(spring, brook). feeds(brook, river). feeds(river, lake).
upstream(A, B) :- feeds(A, B).
upstream(A, C) :- feeds(A, B), upstream(B, C).

cost(true, 0) :- !.
cost((A, B), N) :- !, cost(A, NA), cost(B, NB), N is NA + NB.
cost(Goal, N) :- clause(Goal, Body), cost(Body, M), N is M + 1.

?- cost(upstream(spring, Where), N).
% verdict: true
% bindings: Where = brook, N = 2; Where = river, N = 4; Where = lake, N = 6
