% title: Stratified negation
% about: To decide a negative literal, a dotted edge leads to a subsidiary tree for its atom. If that tree has a success leaf the negation fails; if all its branches fail, the negation holds. No predicate depends on its own negation, so every atom is true or false.
% try: Open At a glance to see the dependency graph. Then add injured(tweety).
flies(X) :- bird(X), \+ abnormal(X).

abnormal(X) :- penguin(X).
abnormal(X) :- injured(X).

bird(tweety). bird(pingu).
penguin(pingu).
injured(polly).
?- flies(X).
% verdict: true
% true: flies(tweety)
