% title: Repair 2: undefined answers
% about: `p(a)` is undefined, and `p(b)` follows from it round a loop. In the paper only true answers are tabled, so `p(a)` never reaches the loop, `g` seems to fail and `top` comes out true. The repair tables u* answers too.
% try: Press “Compare”, and choose “SLTNF as published” there.
% ask: What does a loop get from a u* answer, under the repair?
% right: A child that has u* in its goal -- So whatever follows from an undefined answer is at best undefined itself.
% wrong: An ordinary child -- Then `p(b)` would come out true, on the strength of an undefined answer.
% wrong: Nothing -- That is the published rule, under which `top` wrongly comes out true.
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
