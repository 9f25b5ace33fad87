% Solves the Towers of Hanoi on loading and shows the pegs after every move.

:- initialization(main).

main :-
    Discs = 3,
    format("Towers of Hanoi with ~d discs~n", Discs),
    phrase(hanoi(Discs, a, c, b), Moves),
    numlist(1, Discs, Tower),
    foldl(perform, Moves, [a-Tower, b-[], c-[]], _),
    length(Moves, Count),
    write('Done in '), write(Count), write(' moves.'), nl.

hanoi(0, _, _, _) --> !.
hanoi(N, From, To, Via) -->
    { M is N - 1 },
    hanoi(M, From, Via, To),
    [From-To],
    hanoi(M, Via, To, From).

perform(From-To, Pegs0, Pegs) :-
    select(From-[Disc|Rest], Pegs0, From-Rest, Pegs1),
    select(To-Stack, Pegs1, To-[Disc|Stack], Pegs),
    !,
    assertion(fits(Disc, Stack)),
    format("disc ~w: ~w -> ~w", [Disc, From, To]),
    tab(4),
    print(Pegs),
    nl.

fits(_, []).
fits(Disc, [Top|_]) :- Disc < Top.

moves_needed(Discs, Count) :- Count is 2 ** Discs - 1.

?- phrase(hanoi(2, left, right, middle), Moves), moves_needed(64, Legend).
