% title: Left recursion
% about: The first goal in the first rule is a recursive call. This is _left recursion_. The rule is logically right, but Prolog would use it again and again, and would never reach the second clause. _Tabling_ is another way to search, which does find the answers. The switch at the top is now set to it.
% try: Press “Compare”. The second tree is the one that Prolog would build.
% then: Prolog's tree has a branch that never ends. The first tree is finite. The next pages explain how it is built.
% about: A call is an _ancestor_ of the calls that come from its clause. Two calls are _variants_ if they are the same except for the names of their variables. A call that is a variant of one of its ancestors is a _loop_. Its clauses would only repeat the same search.
% try: Press “Tree”, and then press the leaf with the word LOOP.
% then: An arc joins the loop `older(ann,Z)` to its ancestor `older(ann,Y)`.
% about: A _table_ stores the answers of a call and of its variants. With tabling, a loop uses no clause. It gets a loop leaf, and then it uses the answers in its table. At first the table is empty, so the tree must be built again when the table has grown. Each building of the tree is an _iteration_.
% try: Go through the iterations with the arrows above the tree, and watch the table.
% then: Iteration 0 finds Bea. In iteration 1 the loop uses this answer, and finds Cy. Iteration 2 finds no new answer.
% about: A table is _complete_ when it can get no more answers. The search ends when the table of the query is complete. This method is called _SLTNF_. In each iteration, a call tries the answers of its table before its clauses. The definition of the method has a numbered _case_ for each kind of node.
% try: Press “Step by node”, and read the sentence for each step. Then try “Practice”.
% practice: left-recursion
% ask: The query is `older(ann,Y)`. Which of these calls is a variant of it?
% wrong: `older(bea,Y)` -- It has another constant. A variant differs only in the names of its variables.
% wrong: `older(X,Y)` -- It unifies with the query, but it has a variable where the query has `ann`.
% right: `older(ann,Z)` -- If you rename Z to Y, the two calls are the same.
older(X,Y) :-
    older(X,Z), parent(Z,Y).
older(X,Y) :- parent(X,Y).

parent(ann,bea).
parent(bea,cy).
?- older(ann,Y).
% verdict: true
% true: older(ann,bea) older(ann,cy)
