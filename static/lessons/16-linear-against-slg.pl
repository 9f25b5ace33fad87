% title: One tree or a forest
% about: SLTNF builds one tree from left to right, as Prolog does. If an answer is found after a loop that could use it, the tree must be built again. Live tables have the same problem. Here the first clause of `p` leads to a loop through `q`, before the answer `p(a)` is found.
% try: Look at the second tree, which uses live tables, and go through its iterations.
% then: In iteration 0 the loop finds an empty table. It can use `p(a)` only in iteration 1.
% about: _SLG_ is the method of XSB and SWI-Prolog. It builds a separate tree for each table, and these trees are a _forest_. A repeated call waits in its node. When its table gets an answer, SLG returns to that node. So SLG needs no iterations, but it must keep the waiting nodes in memory.
% about: A node of the forest shows the call of its tree, then the signs `:- |`, and then the goals that are left. If no goal is left, the call with its bindings is an answer.
% try: Press “Step by node”, and go through the steps of the forest.
% then: The work moves between the tree of `p` and the tree of `q`, whenever one has an answer for the other.
% ask: An answer is found after a repeated call that could use it. What does SLG do?
% wrong: It builds the forest again -- SLTNF does that with its tree. SLG has no iterations.
% right: It gives the answer to the waiting node -- The node was kept for this purpose. That needs memory, but no work is repeated.
% wrong: It loses the answer -- A table is complete only when every waiting node has received every answer.
% open: method=slg compare=live
p(X) :- q(X).
p(a).
q(Y) :- p(X), e(X,Y).

e(a,b).
?- p(X).
% verdict: true
% true: p(a) p(b)
