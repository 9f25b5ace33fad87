% title: Same generation
% about: Two people are of one generation if they are the same person, or their parents are. Each call with other arguments gets a table of its own, and a table with no loop under it is complete at once.
% try: Ask `same(X,Y)` for all pairs, and count the tables.
% ask: For `same(cy,Y)`, which calls get a table?
% wrong: Only the query -- The recursive calls have other arguments, and each such call gets a table of its own.
% right: `same` for cy, for bea and for ann -- Each parent gives a new call of `same`, and `parent` is not recursive, so it needs no table.
% wrong: Every call of `same` and of `parent` -- Only the query and the recursive predicates are tabled.
same(X,X).
same(X,Y) :-
    parent(P,X), same(P,Q), parent(Q,Y).

parent(ann,bea). parent(ann,bob).
parent(bea,cy).  parent(bob,di).
?- same(cy,Y).
% verdict: true
% true: same(cy,cy) same(cy,di)
