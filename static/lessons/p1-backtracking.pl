% title: Backtracking
% about: A clause is a fact or a rule, and a goal is something to prove. Each node of this tree holds what is left to prove. Prolog takes the leftmost goal, and tries the clauses that fit it from the top, each as a branch. When none is left, it backtracks to the last node that has one. A branch with nothing left to prove is an answer.
% try: Press “Step by node”, and walk through the search with the buttons that appear. Then press “Practice”, and build the tree yourself.
% ask: With `served(fish).` added as the last fact, in which order does Prolog find the dishes?
% wrong: soup, cake, fish -- That is the order of the `served` facts, but `likes` is the leftmost goal, so it proposes the dishes.
% right: soup, fish, cake -- The facts of `likes` are tried from the top, and `served` only tests each dish.
% wrong: Only soup -- After an answer Prolog backtracks, and goes on to the other branches.
% open: evaluation=prolog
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
