% title: A graph with a cycle
% about: This program has no left recursion, but its data has a cycle: `a` leads to `b`, and `b` leads back to `a`. Prolog would follow this cycle again and again. With tabling, the second call of `path(a,Y)` is a loop.
% try: Press the loop leaf to see its ancestor.
% then: The ancestor is the root. Between the two is the call `path(b,Y)`, which is not a variant of either.
% about: The calls `path(a,Y)` and `path(b,Y)` each have a table. Each table needs the answers of the other one. So neither can be complete before the other. The only loop is a call of `path(a,Y)`. When this table gets no new answer in an iteration, the loop has missed nothing, and both tables are complete.
% try: Go through the iterations, and watch when each table becomes complete.
% then: `path(c,Y)` is complete after iteration 0, because no loop is below it. The tables for `a` and `b` become complete together, in the last iteration. That iteration still adds `path(b,b)`, but no loop needs this answer.
% practice: mutual-recursion
% ask: Why is the tree finite, although the data has a cycle?
% wrong: The search stops at a fixed depth -- No limit is reached here. A branch that is ended by a limit has the sign “stop”.
% right: The second call of `path(a,Y)` uses no clause -- It is a variant of its ancestor. So it gets only a loop leaf and the answers of its table.
% wrong: Each fact may be used only once -- A fact is used whenever it unifies with a call. The method notices repeated calls, not repeated facts.
path(X,Y) :- edge(X,Y).
path(X,Y) :- edge(X,Z), path(Z,Y).

edge(a,b).
edge(b,a).
edge(b,c).
?- path(a,Y).
% verdict: true
% true: path(a,a) path(a,b) path(a,c)
