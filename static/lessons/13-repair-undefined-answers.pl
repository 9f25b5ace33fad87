% title: Repair 2: undefined answers
% about: `p(a)` is undefined. `p(b)` follows from it through a loop, so `p(b)`, `g` and `top` are undefined too. But in the paper, a table stores only true answers. The repair also stores the answers of u* leaves. A loop that uses such an answer gets u* in its goal.
% try: Press “Compare”, and choose “SLTNF as published” for the second tree.
% then: There the loop never gets `p(a)`. So `g` seems to be false, and `top` is wrongly true.
% ask: With the repair, what happens when a loop uses the answer of a u* leaf?
% right: The next node has u* in its goal -- So this branch can give an undefined answer, but not a true one.
% wrong: The next node is the same as for a true answer -- Then `p(b)` would be true, although it follows only from an undefined answer.
% wrong: Nothing happens -- That is the published method, in which `top` is wrongly true.
top :- \+ g.
g :- p(X), q(X).
p(Y) :- p(X), e(X,Y).
p(a) :- \+ s.
s :- \+ s.
e(a,b).
q(b).
?- top.
% verdict: undefined
% undefined: top
