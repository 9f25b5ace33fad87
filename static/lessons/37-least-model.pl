% title: The least model
% about: What does a program mean, apart from any search? In logic, a predicate with its arguments is called an _atom_. (Prolog's manuals use this word for a constant.) An atom without variables is _ground_. The meaning of a program is the set of ground atoms that follow from it.
% about: We can find this set in _rounds_. Round 1 has the facts. Each later round adds the head of a rule, if all atoms of its body are already in the set. When a round adds nothing, the set is the _least model_ of the program. It is the smallest set that makes all clauses true.
% try: Press “Step by step”, and go through the rounds.
% then: Round 1 has the three links. Round 2 has the paths of one link, round 3 those of two links, and round 4 the path of three links.
% about: The least model does not depend on the order of the clauses or of their goals. Prolog can miss its atoms, because a search may not finish. If the model is finite and the program has no compound terms, tabling finds exactly the atoms that fit the query.
% try: Add the fact `link(d,a).`
% then: Now each of the four places has a path to each place. The rounds still end, because there are only 16 such atoms.
% edit: link(d,a).
% gives: aggregate_all(count,path(_,_),N) -- N = 16
% ask: What is the least model of the three clauses `a.` and `b :- a.` and `c :- c.`?
% wrong: `a` -- That is only round 1. Round 2 adds `b`, because the body of its rule is in the set.
% right: `a` and `b` -- No round adds `c`, because its rule needs `c` to be in the set already.
% wrong: `a`, `b` and `c` -- This set makes all clauses true, but it is not the smallest such set.
% open: rounds=
path(X,Y) :- link(X,Y).
path(X,Y) :- path(X,Z), link(Z,Y).

link(a,b).  link(b,c).  link(c,d).
?- path(a,Y).
% verdict: true
% true: path(a,b) path(a,c) path(a,d)
