% title: Several goals
% about: A query can have several goals. The comma between them means “and”. This query asks for a dish that Ann likes and that Bob likes too. The variable `Dish` joins the two goals, because it has the same value in both.
% about: The picture shows how Prolog searches. It is a tree, and each box is a _node_. The top node is the _root_, and has the query. Prolog works on the underlined goal. For each fact that fits, an _edge_ (a line) leads down to a node with the goals that are left.
% try: Find the nodes N₁ and N₂, and read the binding on the edge above each.
% then: In N₁, `Dish` is bound to `soup`, and no fact says that Bob likes soup. In N₂, `Dish` is bound to `cake`, and there is a fact for that.
% about: A path down from the root is a _branch_, and its last node is a _leaf_. A leaf with the sign □t is a success: no goal is left, so the branch gives an answer. A leaf with □f is a failure: no fact fits its goal.
% try: Ask `likes(ann,A), likes(bob,B)`, and press “All”. Count the successes in the tree.
% then: There are four. `A` and `B` are different variables, so each dish of Ann is combined with each dish of Bob.
% gives: likes(ann,A), likes(bob,B) -- A = soup, B = fish; A = soup, B = cake; A = cake, B = fish; A = cake, B = cake
% ask: Which query finds the cooks who like soup?
% wrong: `cook(X), likes(Y,soup)` -- `X` and `Y` are different variables. This finds any cook, and any person who likes soup.
% wrong: `cook(X), likes(X,Soup)` -- `Soup` is a variable. This finds the cooks and all that they like.
% right: `cook(X), likes(X,soup)` -- The same `X` must be a cook and like soup. In this program the query is false, because Bob is the only cook.
% open: evaluation=prolog
likes(ann,soup).
likes(ann,cake).
likes(bob,fish).
likes(bob,cake).

cook(bob).
?- likes(ann,Dish), likes(bob,Dish).
% verdict: true
% bindings: Dish = cake
