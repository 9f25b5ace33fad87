% The first magic square of order 5.
:- use_module(library(clpfd)).

diagonal([], _, _, []).
diagonal([Row|Rows], At, Step, [Cell|Cells]) :- nth1(At, Row, Cell), Next is At + Step, diagonal(Rows, Next, Step, Cells).

has_sum(Sum, Line) :- sum(Line, #=, Sum).

magic(N, Cells) :-
    length(Rows, N), maplist(same_length(Rows), Rows), append(Rows, Cells),
    Largest is N * N, Sum is N * (Largest + 1) // 2,
    Cells ins 1..Largest, all_different(Cells),
    transpose(Rows, Columns), diagonal(Rows, 1, 1, Down), diagonal(Rows, N, -1, Up),
    append([[Down, Up], Rows, Columns], Lines), maplist(has_sum(Sum), Lines),
    labeling([ff], Cells).

go(Result) :- once(magic(5, Result)).
