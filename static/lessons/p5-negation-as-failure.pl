% title: Negation as failure
% about: To prove `\+ Goal`, Prolog searches for a proof of Goal in a tree of its own, under a dotted edge. If that tree has a success, the negation fails; if every branch fails, the negation holds. So what the program cannot prove counts as false.
% try: Put the negation first in the rule. Prolog now asks whether anything at all is a penguin, and loses tweety. Bind a variable before you negate it.
% ask: The program does not mention rex. What does `\+ penguin(rex)` do?
% right: It succeeds -- No clause proves `penguin(rex)`, and what cannot be proved counts as false.
% wrong: It fails -- It would fail only if `penguin(rex)` had a proof.
% wrong: It is an error -- Any constant may be asked about. Its subsidiary tree simply has no success.
% open: evaluation=prolog
flies(X) :- bird(X), \+ penguin(X).

bird(pingu).
bird(tweety).

penguin(pingu).
?- flies(Who).
% verdict: true
% true: flies(tweety)
