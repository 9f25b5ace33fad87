:- dynamic(log/1).

risky(X) :- assertz(log(X)), X > 1.
fixed(1).
