% title: Negation as failure
% about: `\+ Goal` is the _negation_ of Goal, and is read as “not”. To decide it, Prolog searches for a proof of Goal in a separate tree. This _subsidiary tree_ is drawn below a dotted edge. If it has a success, the negation fails. If all its branches fail, the negation succeeds.
% try: Find the two subsidiary trees, and press their roots.
% then: `penguin(pingu)` has a proof, so its negation fails. `penguin(tweety)` has no proof, so its negation succeeds, and Tweety flies.
% about: So a goal counts as false if the program cannot prove it. A negation never binds a variable. For that reason, the goals before a negation should bind its variables.
% try: Ask `\+ penguin(X), bird(X)`. Then ask `bird(X), \+ penguin(X)`.
% then: Only the second query finds Tweety. In the first, X has no value yet, so the negation means that there is no penguin at all. That is false, because of Pingu.
% gives: \+ penguin(X), bird(X) -- false
% gives: bird(X), \+ penguin(X) -- X = tweety
% practice: cut
% ask: The program says nothing about Rex. What does `\+ penguin(rex)` do?
% right: It succeeds -- No clause proves `penguin(rex)`, and a goal without a proof counts as false.
% wrong: It fails -- It would fail only if `penguin(rex)` had a proof.
% wrong: It is an error -- A query can use any constant. The subsidiary tree for `penguin(rex)` has no success.
% open: evaluation=prolog
flies(X) :- bird(X), \+ penguin(X).

bird(pingu).
bird(tweety).

penguin(pingu).
?- flies(Who).
% verdict: true
% true: flies(tweety)
