% title: The paper's example
% about: SLTNF comes from a paper by Shen, You and Yuan, and this is their example. It combines what you have learned. `p` is left recursive, so it has a loop. `s` has a negative loop, so it is undefined. `r` needs `s`, but it also needs itself.
% try: Before you look at the tree, decide whether `r` is true, false or undefined. Then ask `r`.
% then: `r` is false. It can be proved only from itself, so it is an unfounded set. The value of `s` does not matter.
% gives: r -- false
% gives: s -- undefined
% about: So the negation of `r` is true, and the second clause of `p` gives `p(a,b)`. The loop uses this answer in the next iteration, and finds `p(a,c)`. One more iteration shows that the table is complete.
% try: Ask `p(a,Y)` again. Go through all iterations with “Step by node”. Then build them yourself in “Practice”.
% ask: For the query `p(a,Y)`, why does the negation of `r` get no subsidiary tree in iteration 1?
% right: The table of `r` is complete and empty -- In iteration 0, the branches for `r` gave no answer. So `r` is false, and its negation succeeds without a search.
% wrong: It is a negative loop -- The negative loop is at `s`. The loop at `r` has no negation.
% wrong: `r` is undefined, as `s` is -- `r` needs `s`, but it also needs itself. So it is false for every value of `s`.
p(X,Y) :- p(X,Z), e(Z,Y).
p(X,Y) :- e(X,Y), \+ r.
e(a,b).
e(b,c).
r :- s, r.
s :- \+ s.
?- p(a,Y).
% verdict: true
% true: p(a,b) p(a,c)
