% title: Backtracking
% about: Prolog always works on the leftmost goal of a node. We say that it _calls_ this goal. It tries the clauses from top to bottom. If the goal unifies with a head, Prolog replaces the goal by the body, and applies the bindings. This step is called _resolution_.
% about: When a branch ends, Prolog goes back to the last node that still has an untried clause. It removes the bindings that it has made since that node, and tries the clause. This is _backtracking_. It happens after a failure, and also when you ask for the next answer.
% try: Press “Step by node”, and go through the search with the arrows.
% then: Prolog finds soup. It backtracks and tries fish, which is not served. It backtracks again, and finds cake. The panel “Ports” shows the same steps as a debugger prints them.
% about: Now do the work of Prolog yourself. In “Practice” the page asks you for each step of the search. If your reply is wrong, it tells you why.
% try: Press “Practice”, and build the whole tree. Press “Tree” to come back.
% practice: unification
% ask: Suppose that you add `served(fish).` as the last fact. In which order does Prolog then find the dishes?
% wrong: soup, cake, fish -- That is the order of the `served` facts. But `likes` is the leftmost goal, so its facts decide the order.
% right: soup, fish, cake -- Prolog tries the facts of `likes` from the top. `served` only tests each dish.
% wrong: It finds only soup -- After an answer, Prolog can backtrack and go on with the other branches.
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
