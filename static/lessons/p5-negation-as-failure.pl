% title: Negation as failure
% about: To prove `\+ Goal`, Prolog searches for a proof of Goal in a tree of its own, under a dotted edge. If that tree has a success, the negation fails; if every branch fails, the negation holds. So what the program cannot prove counts as false.
% try: Put the negation first in the rule. Prolog now asks whether anything at all is a penguin, and loses tweety. Bind a variable before you negate it.
% open: method=prolog evaluation=prolog
flies(X) :- bird(X), \+ penguin(X).

bird(pingu).
bird(tweety).

penguin(pingu).
?- flies(Who).
% verdict: true
% true: flies(tweety)
