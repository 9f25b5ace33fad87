% title: Repair 3: outdated answers
% about: In iteration 0, `g` is not decided yet. So its negation becomes u*, and the table of `p` gets a u* answer. Later `g` is found to be true, and this answer has lost its reason. But the loop `p :- p` would prove it again from itself. So the repair removes the u* answers from the tables.
% try: Go through the iterations, and watch the table of `p`.
% then: The u* answer is removed after the iteration that proves `g`. The next iteration finds no answer for `p`, so `p` is false.
% ask: When are the u* answers removed from the tables?
% wrong: After every iteration -- Then no loop could ever use them, and repair 2 needs that.
% wrong: When a table is complete -- That alone does not make an answer wrong.
% right: When an atom is found to be true, and its negation was replaced by u* -- Some u* answers may depend on that negation, which is now known to be false.
p :- p.
p :- \+ g.
g :- q(X), e(X).
q(Y) :- q(X), n(X,Y).
q(a).
n(a,b).
e(b).
?- p.
% verdict: false
