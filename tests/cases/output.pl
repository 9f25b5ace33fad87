% A recursion that reports as it goes, and a failure-driven loop.
stock(bolts, 40). stock(nuts, 7).

report :- stock(Item, N), tab(2), format("~w: ~d~n", [Item, N]), fail.
report.

countdown(0) :- writeln(go).
countdown(N) :- N > 0, write(N), nl, M is N - 1, countdown(M).

?- report, countdown(2).
% verdict: true
% bindings: yes
% output: "  bolts: 40\n  nuts: 7\n2\n1\ngo\n"
