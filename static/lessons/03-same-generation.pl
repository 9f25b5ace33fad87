% title: Same generation
% about: Two people are of one generation if they are the same person, or their parents are. Each call with other arguments gets a table of its own, and a table with no loop under it is complete at once.
% try: Ask same(X,Y) for all pairs, and count the tables.
same(X,X).
same(X,Y) :-
    parent(P,X), same(P,Q), parent(Q,Y).

parent(ann,bea). parent(ann,bob).
parent(bea,cy).  parent(bob,di).
?- same(cy,Y).
% verdict: true
% true: same(cy,cy) same(cy,di)
