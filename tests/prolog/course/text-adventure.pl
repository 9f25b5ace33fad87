% A tiny text adventure driven by a repeat loop that reads commands.
% input: go(north). dance. go(east). take(key). take(lamp). inventory. go(west). go(north). take(crown). quit.

:- dynamic here/1, at/2, carrying/1.

here(hall).

at(key, kitchen).
at(lamp, kitchen).
at(crown, vault).

door(hall, east, kitchen).
door(kitchen, west, hall).
door(hall, north, vault).
door(vault, south, hall).

locked(vault) :- not(carrying(key)).

do(look) :- !,
    here(Room),
    findall(Thing, at(Thing, Room), Things),
    format("You are in the ~w. You see ~w.~n", [Room, Things]).
do(go(Way)) :-
    here(Room), door(Room, Way, Next), !,
    (   locked(Next)
    ->  writeln('The door is locked.')
    ;   retract(here(Room)), asserta(here(Next)), do(look)
    ).
do(take(Thing)) :-
    here(Room), retract(at(Thing, Room)), !,
    assert(carrying(Thing)),
    format("You take the ~w.~n", Thing).
do(inventory) :- !,
    writeln("You are carrying:"),
    ( carrying(Thing), tab(2), writeln(Thing), fail ; true ).
do(Command) :- finished(Command, quit), !, writeln('Goodbye.').
do(Command) :- format("You can't ~q here.~n", [Command]).

finished(_, won) :- carrying(crown).
finished(quit, quit).
finished(end_of_file, quit).

play(Outcome, Turns) :-
    nb_setval(turns, 0),
    do(look),
    repeat,
        write('> '),
        read(Command),
        nb_getval(turns, Before),
        Turns is Before + 1,
        nb_setval(turns, Turns),
        do(Command),
        finished(Command, Outcome),
    !.

?- play(Outcome, Turns).
