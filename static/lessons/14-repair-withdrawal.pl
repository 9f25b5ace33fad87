% title: Repair 3: stale answers
% about: In iteration 0 nothing is known of `g`, so `p` becomes a u* answer. Later `g` turns out true, but `p` could now keep itself alive through its own loop. So the u* answers are withdrawn, and `p` is false.
% try: Go through the iterations, and find the one that ends with a withdrawal.
% ask: When are the u* answers withdrawn?
% wrong: After every iteration -- Then they could never go round a loop, as repair 2 needs.
% wrong: When a table is complete -- That alone makes no answer stale.
% right: When an atom turns out true whose negation was replaced by u* -- Some of them may rest on that negation, which is now known to fail.
p :- p.
p :- \+ g.
g :- q(X), e(X).
q(Y) :- q(X), n(X,Y).
q(a).
n(a,b).
e(b).
?- p.
% verdict: false
