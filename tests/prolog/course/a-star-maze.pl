% A* search through a maze, with an ordered frontier and an association list of best costs.

row(0, 'S..#....').
row(1, '.#.#.##.').
row(2, '.#~~..#.').
row(3, '.####.#.').
row(4, '......~G').

cell(X/Y, Char) :- row(Y, Row), X >= 0, sub_atom(Row, X, 1, _, Char).

locate(Char, X/Y) :- row(Y, Row), sub_atom(Row, X, _, _, Char), !.

step(X/Y, X1/Y1, Cost) :-
    member(DX/DY, [1/0, 0/1, -1/0, 0/(-1)]),
    X1 is X + DX,
    Y1 is Y + DY,
    cell(X1/Y1, Char),
    Char \== '#',
    ( Char == '~' -> Cost = 4 ; Cost = 1 ).

manhattan(X1/Y1, X2/Y2, H) :- H is abs(X1 - X2) + abs(Y1 - Y2).

search([_-n(G, [Goal|Trail])|_], _, Goal, G, [Goal|Trail]) :- !.
search([_-n(G, [Here|Trail])|Open0], Best0, Goal, Cost, Path) :-
    findall(Next-G1, ( step(Here, Next, C), G1 is G + C ), Steps),
    foldl(relax(Goal, [Here|Trail]), Steps, Open0-Best0, Open-Best),
    search(Open, Best, Goal, Cost, Path).

relax(_, _, Next-G, Open-Best, Open-Best) :-
    get_assoc(Next, Best, Known),
    Known =< G,
    !.
relax(Goal, Trail, Next-G, Open0-Best0, Open-Best) :-
    manhattan(Next, Goal, H),
    F is G + H,
    put_assoc(Next, Best0, G, Best),
    ord_add_element(Open0, F-n(G, [Next|Trail]), Open).

draw(Path) :-
    forall(row(Y, Row),
           (   forall(sub_atom(Row, X, 1, _, Char),
                      ( memberchk(X/Y, Path) -> put_char(o) ; put_char(Char) )),
               nl
           )).

solve(Cost, Path) :-
    locate('S', Start),
    locate('G', Goal),
    list_to_assoc([Start-0], Best),
    search([0-n(0, [Start])], Best, Goal, Cost, Reversed),
    reverse(Reversed, Path),
    draw(Path).

?- solve(Cost, Path).
