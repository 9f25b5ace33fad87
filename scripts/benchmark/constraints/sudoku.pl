% Three hard sudokus, each searched to its end. The first two are by Arto Inkala, and the third has only 17 clues.
:- use_module(library(clpfd)).

puzzle('8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..').
puzzle('1....7.9..3..2...8..96..5....53..9...1..8...26....4...3......1..4......7..7...3..').
puzzle('.......1.4.........2...........5.4.7..8...3....1.9....3..4..2...5.1........8.6...').

cell(Char, Value) :- ( Char == '.' -> true ; atom_number(Char, Value) ).

rows([], []).
rows([A,B,C,D,E,F,G,H,I|Cells], [[A,B,C,D,E,F,G,H,I]|Rows]) :- rows(Cells, Rows).

bands([]).
bands([X,Y,Z|Rows]) :- boxes(X, Y, Z), bands(Rows).

boxes([], [], []).
boxes([A,B,C|X], [D,E,F|Y], [G,H,I|Z]) :- all_distinct([A,B,C,D,E,F,G,H,I]), boxes(X, Y, Z).

sudoku(Cells) :-
    puzzle(Text), atom_chars(Text, Chars), maplist(cell, Chars, Cells), Cells ins 1..9,
    rows(Cells, Rows), transpose(Rows, Columns),
    maplist(all_distinct, Rows), maplist(all_distinct, Columns), bands(Rows),
    labeling([ff], Cells).

go(Result) :- findall(Cells, sudoku(Cells), Result).
