% title: Rules
% about: A _rule_ says that something is true if other things are true. The sign `:-` means “if”. The rule in this program reads: M is the mother of C if M is a parent of C and M is female. The part before `:-` is the _head_. The goals after it are the _body_.
% about: To prove a goal that fits the head of a rule, Prolog replaces the goal by the body. You see this in the node under the root. The variables of a rule belong only to that rule, so the query can use other names.
% try: Ask `mother(Who,dan)`. Then add the fact `female(cy).` to the program.
% then: At first the query is false: Cy is a parent of Dan, but no fact says that Cy is female. With the new fact, the answer is `Who = cy`.
% gives: mother(Who,dan) -- false
% edit: female(cy).
% gives: mother(Who,dan) -- Who = cy
% about: A _clause_ is a fact or a rule. A predicate can have several clauses, and each is one more way to prove it. Each edge of the tree names the clause that Prolog has used. For example, C with “parent1” is the first clause of `parent`.
% ask: Add a rule for `grandparent(G,C)`, which says that G is a parent of a parent of C.
% expect: grandparent(G,C) -- solution
% hint: The body has two `parent` goals. Use a third variable for the person between G and C.
% solution: mother(M,C) :- parent(M,C), female(M).
% solution:
% solution: parent(ann,bob).  parent(ann,cy).
% solution: parent(bob,eve).  parent(cy,dan).
% solution: parent(tom,ann).
% solution: female(ann).
% solution:
% solution: grandparent(G,C) :-
% solution:     parent(G,P), parent(P,C).
% open: evaluation=prolog
mother(M,C) :- parent(M,C), female(M).

parent(ann,bob).  parent(ann,cy).
parent(bob,eve).  parent(cy,dan).
parent(tom,ann).
female(ann).
?- mother(ann,Child).
% verdict: true
% true: mother(ann,bob) mother(ann,cy)
