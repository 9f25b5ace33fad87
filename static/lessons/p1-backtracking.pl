% title: Backtracking
% about: Prolog takes the leftmost goal, and tries its clauses from the top. Each try is a branch of this tree. When a goal has no clause left, the search goes back to the last node that has one: it backtracks. Every branch that runs out of goals is an answer.
% try: Press Step by node and walk through the search with the arrow keys. Then swap the two goals of the rule: the answers stay, but the tree changes.
% ask: With `served(fish).` added as the last fact, in which order does Prolog find the dishes?
% wrong: soup, cake, fish -- That is the order of the `served` facts, but `likes` is the leftmost goal, so it proposes the dishes.
% right: soup, fish, cake -- The facts of `likes` are tried from the top, and `served` only tests each dish.
% wrong: Only soup -- After an answer Prolog backtracks, and goes on to the other branches.
% open: method=prolog
enjoys(Guest,Dish) :-
    likes(Guest,Dish), served(Dish).

likes(ann,soup).
likes(ann,fish).
likes(ann,cake).

served(soup).
served(cake).
?- enjoys(ann,Dish).
% verdict: true
% true: enjoys(ann,soup) enjoys(ann,cake)
