% Places N queens on a board so that none attacks another, and draws each solution.

queens(N, Queens) :-
    must_be(positive_integer, N),
    numlist(1, N, Columns),
    place(Columns, [], Queens).

place([], Queens, Queens).
place(Free, Placed, Queens) :-
    select(Q, Free, Rest),
    \+ attacks(Q, Placed),
    place(Rest, [Q|Placed], Queens).

attacks(Q, Placed) :-
    nth1(Distance, Placed, Other),
    abs(Q - Other) =:= Distance.

draw(Queens) :-
    length(Queens, N),
    maplist(draw_row(N), Queens),
    Width is 2 * N - 1,
    format("~*c~n", [Width, 0'=]).

draw_row(N, Q) :-
    findall(Cell,
            ( between(1, N, C), ( C =:= Q -> Cell = 'Q' ; Cell = '.' ) ),
            Cells),
    atomic_list_concat(Cells, ' ', Row),
    writeln(Row).

solution_counts(Max, Counts) :-
    findall(N-Count,
            ( between(1, Max, N), aggregate_all(count, queens(N, _), Count) ),
            Counts).

?- solution_counts(7, Counts), queens(6, Queens), draw(Queens).
