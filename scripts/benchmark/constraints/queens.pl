% The first hundred solutions for 30 queens.
:- use_module(library(clpfd)).

safe([]).
safe([Row|Rows]) :- out_of_reach(Rows, Row, 1), safe(Rows).

out_of_reach([], _, _).
out_of_reach([Other|Others], Row, Distance) :-
    Other #\= Row, abs(Other - Row) #\= Distance,
    Further is Distance + 1, out_of_reach(Others, Row, Further).

queens(N, Rows) :- length(Rows, N), Rows ins 1..N, safe(Rows), labeling([ff], Rows).

go(Result) :- findall(Rows, limit(100, queens(30, Rows)), Result).
