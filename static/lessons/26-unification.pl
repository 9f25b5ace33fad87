% title: Unification
% about: Two terms _unify_ if their variables can be bound so that the terms become equal. Such a set of bindings is a _unifier_. The goal `A = B` asks Prolog to unify A and B. Prolog binds no more than it must, so it finds the _most general unifier_.
% try: Press “Step by step”, and go through the steps with the arrows.
% then: The names `pair` are equal, so Prolog compares the arguments. It binds `X` to `a`, and `Y` to `b`.
% about: Two different constants never unify. Two compound terms do not unify if their names or their numbers of arguments differ. This is a _clash_. Also, a variable cannot be bound to a term that contains this variable. The test for that is the _occurs check_.
% try: Ask `pair(X,X) = pair(a,b)`. Then ask `X = f(X)`.
% then: Both are false. In the first, `X` is bound to `a`, and then `a` clashes with `b`. The second fails the occurs check. Many other Prolog systems leave that test out.
% gives: pair(X,X) = pair(a,b) -- false
% gives: X = f(X) -- false
% about: Unification is how Prolog decides whether a clause fits a goal: the goal must unify with the head of the clause. Values can move in both directions, from the goal to the clause and from the clause to the goal.
% try: Ask `twins(pair(a,Y))`.
% then: The goal binds the `X` of the clause to `a`, and the clause then binds `Y` to `a`.
% gives: twins(pair(a,Y)) -- Y = a
% ask: What is the result of `f(X,g(X)) = f(a,Y)`?
% wrong: `X = a, Y = g(X)`, where the second X has no value -- A variable has the same value in every place. When `X` is bound to `a`, `g(X)` is `g(a)`.
% right: `X = a, Y = g(a)` -- With these bindings, both terms are `f(a,g(a))`.
% wrong: A clash between `g(X)` and `Y` -- `Y` is a variable, so it can be bound to a compound term.
% open: evaluation=prolog unify=
twins(pair(X,X)).
?- pair(X,b) = pair(a,Y).
% verdict: true
% bindings: X = a, Y = b
