% title: Repair 1: loops within loops
% about: The loop under u(X) leads to v(X), which has no new answer in iteration 0. But v(X) waits on a loop to w(X), which has one. The published rule looks one step only, completes u(X) empty and loses w(b). The repair follows loops all the way up.
% try: Choose the method published, and look at the table of u(X) after iteration 0.
w(a).
w(X) :- v(X).
w(b) :- u(_).
v(X) :- u(X).
v(X) :- w(X).
u(X) :- v(X).
?- w(X).
% verdict: true
% true: w(a) w(b)
