% title: Same generation
% about: Two people are of the same generation if they are the same person, or if their parents are of the same generation. Here each recursive call is about another person, so no call is a variant of its ancestor.
% about: The query has a table, and so has each call of a recursive predicate. Calls that are not variants have different tables. If there is no loop below a call, its table is complete after one iteration.
% try: Ask `same(bea,Y)`, and look at the panel “Tables”.
% then: There are two tables: one for Bea, and one for her parent Ann. Both are complete after iteration 0.
% gives: same(bea,Y) -- Y = bea; Y = bob
% ask: For the query `same(di,Y)`, which calls get a table?
% wrong: Only the query -- The recursive calls have other arguments, so each of them gets a table too.
% right: `same` for Di, for Bob and for Ann -- Each parent gives a new call of `same`. The predicate `parent` is not recursive, so it needs no table.
% wrong: Every call of `same` and of `parent` -- Only the query and the calls of recursive predicates get a table.
same(X,X).
same(X,Y) :-
    parent(P,X), same(P,Q), parent(Q,Y).

parent(ann,bea). parent(ann,bob).
parent(bea,cy).  parent(bob,di).
?- same(cy,Y).
% verdict: true
% true: same(cy,cy) same(cy,di)
