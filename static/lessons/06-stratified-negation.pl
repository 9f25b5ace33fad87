% title: Stratified negation
% about: A _literal_ is an atom or the negation of an atom. With tabling, the trees write `\+` as ¬. As in Prolog, a subsidiary tree decides a negation. If that tree has a success, the negation fails. If all its branches fail, the negation succeeds.
% about: A program is _stratified_ if no predicate depends on its own negation. We can then decide its predicates in order: here first `abnormal`, and then `flies`. So every ground atom of a stratified program is true or false.
% try: Press “At a glance” to see which predicate depends on which. Then press “Why?”, and ask there about `flies(pingu)`.
% then: `flies` depends on the negation of `abnormal`, but `abnormal` does not depend on `flies`. Pingu does not fly, because `abnormal(pingu)` has a proof.
% gives: flies(pingu) -- false
% practice: stratified-negation
% ask: Change the first rule for `abnormal`, so that it applies only to a penguin for which `jet_pack` is not true. Then add facts which say that Pingu has a jet pack, and that Gentoo is a bird and a penguin.
% expect: flies(X) -- solution
% expect: abnormal(X) -- solution
% expect: penguin(X) -- solution
% expect: bird(X) -- solution
% expect: injured(X) -- solution
% hint: Add `\+ jet_pack(X)` at the end of the rule. Three new facts are needed, such as `bird(gentoo).`
% solution: flies(X) :- bird(X), \+ abnormal(X).
% solution:
% solution: abnormal(X) :- penguin(X), \+ jet_pack(X).
% solution: abnormal(X) :- injured(X).
% solution:
% solution: bird(tweety). bird(pingu). bird(gentoo).
% solution: penguin(pingu). penguin(gentoo).
% solution: jet_pack(pingu).
% solution: injured(polly).
flies(X) :- bird(X), \+ abnormal(X).

abnormal(X) :- penguin(X).
abnormal(X) :- injured(X).

bird(tweety). bird(pingu).
penguin(pingu).
injured(polly).
?- flies(X).
% verdict: true
% true: flies(tweety)
