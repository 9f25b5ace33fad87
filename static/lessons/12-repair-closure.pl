% title: Repair 1: loops within loops
% about: For some programs, the method in the paper does not give the well-founded model. This page uses it with three repairs. The appendix shows one program for each repair. The menu “Method” also has the method without them, “SLTNF as published”.
% about: The loop below `u(X)` leads to `v(X)`, which has no new answer in iteration 0. The paper checks only this, and calls the table of `u(X)` complete. But `v(X)` has a loop to `w(X)`, which does have a new answer. The repair follows every loop, however many lie between.
% try: Set “Method” to “SLTNF as published”, and look at the table of `u(X)`. Then set it back.
% then: The table is called complete after iteration 0, while it is still empty. So the tree never finds `w(b)`. The answers below the query come from the solver, so they stay right.
% ask: After iteration 0, why is it wrong to call the table of `u(X)` complete?
% wrong: It has a new answer -- It has no new answer. That is why the published method calls it complete.
% right: It depends on `v(X)`, which depends on `w(X)`, which has a new answer -- In the next iterations, that answer reaches `v(X)` and then `u(X)`.
% wrong: It depends on u* -- This program has no negation.
w(a).
w(X) :- v(X).
w(b) :- u(_).
v(X) :- u(X).
v(X) :- w(X).
u(X) :- v(X).
?- w(X).
% verdict: true
% true: w(a) w(b)
