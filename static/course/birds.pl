flies(X) :- bird(X), \+ penguin(X).
bird(tweety). bird(pingu).
penguin(pingu).
?- flies(X).
