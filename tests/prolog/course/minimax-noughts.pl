% Plays out a game of noughts and crosses by minimax, memoising the value of each position.

:- dynamic memo/3.

other(x, o).
other(o, x).

wins(P, [P,P,P,_,_,_,_,_,_]).
wins(P, [_,_,_,P,P,P,_,_,_]).
wins(P, [_,_,_,_,_,_,P,P,P]).
wins(P, [P,_,_,P,_,_,P,_,_]).
wins(P, [_,P,_,_,P,_,_,P,_]).
wins(P, [_,_,P,_,_,P,_,_,P]).
wins(P, [P,_,_,_,P,_,_,_,P]).
wins(P, [_,_,P,_,P,_,P,_,_]).

over(Board, 1) :- wins(x, Board), !.
over(Board, -1) :- wins(o, Board), !.
over(Board, 0) :- \+ memberchk(-, Board).

move(Player, Board, Square, Next) :-
    nth1(Square, Board, -, Rest),
    nth1(Square, Next, Player, Rest).

value(Board, Player, Value) :-
    (   memo(Board, Player, V) -> true
    ;   over(Board, V) -> true
    ;   best(Board, Player, V-_),
        asserta(memo(Board, Player, V))
    ),
    Value = V.

best(Board, Player, Best) :-
    other(Player, Opponent),
    findall(V-Square,
            ( move(Player, Board, Square, Next), value(Next, Opponent, V) ),
            Scored),
    keysort(Scored, Sorted),
    ( Player == x -> last(Sorted, Best) ; Sorted = [Best|_] ).

play(Board, _, Result) :-
    over(Board, Value), !,
    format("~w ~w ~w~n~w ~w ~w~n~w ~w ~w~n", Board),
    Index is Value + 1,
    nth0(Index, [o_wins, draw, x_wins], Result).
play(Board, Player, Result) :-
    best(Board, Player, Value-Square),
    format("~w takes square ~d (value ~d)~n", [Player, Square, Value]),
    move(Player, Board, Square, Next),
    other(Player, Opponent),
    play(Next, Opponent, Result).

?- play([x,o,-,-,-,-,-,-,-], x, Result), aggregate_all(count, memo(_, _, _), Positions).
