% title: The paper's example
% about: The default method, SLTNF, is from a paper by Shen, You and Yuan. Their example has everything at once: a loop at `p`, a negative loop at `s`, and `r`, which is false although it needs the undefined `s`, because it also needs itself.
% try: Press “Step by node”, and play it through. Watch what becomes of `r` in each iteration.
% ask: Why does `r` get no subsidiary tree in iteration 1?
% right: Its table is complete and empty -- In iteration 0 its only branch ended in a loop with no new answer, so `r` is false, and its negation holds at once.
% wrong: It is a negative loop -- That is `s`, whose tree needs its own negation. The loop of `r` is positive.
% wrong: It is undefined, as `s` is -- It needs `s`, but it also needs itself, so it is false whatever `s` is.
p(X,Y) :- p(X,Z), e(Z,Y).
p(X,Y) :- e(X,Y), \+ r.
e(a,b).
e(b,c).
r :- s, r.
s :- \+ s.
?- p(a,Y).
% verdict: true
% true: p(a,b) p(a,c)
