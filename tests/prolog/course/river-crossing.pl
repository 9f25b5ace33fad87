% Ferries missionaries and cannibals across a river by depth-first search with loop checking.

% s(Missionaries, Cannibals, Boat) counts the people on the left bank.
start(s(3, 3, left)).
goal(s(0, 0, right)).

load(M, C) :-
    between(0, 2, M),
    between(0, 2, C),
    plus(M, C, Total),
    between(1, 2, Total).

direction(left, right, -1).
direction(right, left, 1).

move(s(M0, C0, From), cross(M, C, To), s(M1, C1, To)) :-
    direction(From, To, Sign),
    load(M, C),
    M1 is M0 + Sign * M,
    C1 is C0 + Sign * C,
    safe(M1, C1),
    safe(3 - M1, 3 - C1).

safe(M, C) :- M >= 0, C >= 0, once(( M =:= 0 ; M >= C )).

path(State, _, []) :- goal(State), !.
path(State, Seen, [Move|Moves]) :-
    move(State, Move, Next),
    \+ memberchk(Next, Seen),
    path(Next, [Next|Seen], Moves).

describe(cross(M, C, To), N, N1) :-
    succ(N, N1),
    format("~t~d~2|. ~d M and ~d C row to the ~w bank~n", [N1, M, C, To]).

solve(Crossings) :-
    start(State),
    path(State, [State], Moves),
    foldl(describe, Moves, 0, Crossings),
    nl.

?- solve(Crossings).
