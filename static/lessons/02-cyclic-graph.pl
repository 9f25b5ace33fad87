% title: A graph with a cycle
% about: The recursion is on the right this time, and the cycle is in the data: from `a` the edges lead back to `a`. The tables of `path(a,Y)` and `path(b,Y)` wait for each other, so neither is complete before both have stopped growing.
% try: Press the loop leaf to see its ancestor. Then add `edge(c,a)`, and guess how many iterations it takes.
% ask: Why does the tree end, although the roads go round for ever?
% wrong: It is cut off at a fixed depth -- No limit is reached here. A branch that a limit ends is marked stop.
% right: The second call of `path(a,Y)` uses no clause -- It is a variant of its ancestor, so it gets a loop leaf and tabled answers, and nothing else.
% wrong: Each edge may be used only once -- Facts are used as often as they fit. It is the repeated call that is noticed.
path(X,Y) :- edge(X,Y).
path(X,Y) :- edge(X,Z), path(Z,Y).

edge(a,b).
edge(b,a).
edge(b,c).
?- path(a,Y).
% verdict: true
% true: path(a,a) path(a,b) path(a,c)
