% title: Repair 1: loops within loops
% about: The loop under `u(X)` leads to `v(X)`, which has no new answer in iteration 0. But `v(X)` waits on a loop to `w(X)`, which has one. The rule in the paper looks one step only, so it completes `u(X)` empty and loses `w(b)`. The repair follows loops all the way up.
% try: Set “Method” to “SLTNF as published”, and look at the table of `u(X)` after iteration 0.
% ask: In iteration 0, why may the table of `u(X)` not be completed?
% wrong: It has a new answer -- It has none, which is what misleads the published rule.
% right: It waits on `v(X)`, which waits on `w(X)`, which has a new answer -- That answer comes round both loops in the next iterations.
% wrong: It rests on u* -- This program has no negation.
w(a).
w(X) :- v(X).
w(b) :- u(_).
v(X) :- u(X).
v(X) :- w(X).
u(X) :- v(X).
?- w(X).
% verdict: true
% true: w(a) w(b)
