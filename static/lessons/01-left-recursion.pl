% title: Left recursion
% about: Prolog never answers this query: the first clause calls itself for ever. The cure is a table, which keeps the answers of a call. A variant is the same call but for its variable names. If a call is a variant of an ancestor, it uses no clause: it gets a loop leaf, and then its table's answers. The tree is built again until nothing is new, and each such iteration tries the table's answers before the clauses.
% try: Go through the iterations with the arrows above the tree, and watch its table grow. Then press “Compare”, to see how far Prolog gets.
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
