% Right: true, for any countdown and any limits.
:- dynamic seen/0.
down(0).
down(N) :- N > 0, M is N-1, down(M).
ok.
ok :- assertz(seen).
?- down(10), ok, seen.
