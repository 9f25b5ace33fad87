% title: Left recursion
% about: Prolog never answers this query: the first clause calls itself for ever. The cure is a table, which keeps the answers of a call. A call that is a variant of its ancestor (the same but for variable names) uses no clause: it ends in a loop leaf, and takes answers from the table. The tree is built again, an iteration at a time, until no new answer turns up.
% try: Go through the iterations with the arrows above the tree, and watch the table under it grow. Then press Compare, to see how far Prolog gets.
% ask: The query is `older(ann,Y)`. Which of these calls below it is a variant of it, and so loops?
% wrong: `older(bea,Y)` -- It has another constant. A variant differs only in the names of its variables.
% wrong: `older(X,Y)` -- It unifies with the query, but is more general: it has a variable in the place of ann.
% right: `older(ann,Z)` -- Renaming Z to Y makes the two the same.
older(X,Y) :-
    older(X,Z), parent(Z,Y).
older(X,Y) :- parent(X,Y).

parent(ann,bea).
parent(bea,cy).
?- older(ann,Y).
% verdict: true
% true: older(ann,bea) older(ann,cy)
