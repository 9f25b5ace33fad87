% A zebra-style puzzle about four students living along one corridor.

% room(Name, Subject, Drink, Pet)
corridor(Rooms) :-
    length(Rooms, 4),
    Rooms = [room(_, _, water, _)|_],
    nth1(3, Rooms, room(_, law, _, _)),
    member(room(asha, physics, _, _), Rooms),
    member(room(bruno, _, coffee, _), Rooms),
    left_of(room(_, music, _, _), room(_, law, _, _), Rooms),
    member(room(_, history, cocoa, _), Rooms),
    next_to(room(_, _, _, gecko), room(asha, _, _, _), Rooms),
    member(room(chen, _, tea, parrot), Rooms),
    last(Rooms, room(dana, _, _, _)),
    member(room(_, _, water, hamster), Rooms),
    member(room(_, _, _, zebra), Rooms).

left_of(A, B, Rooms) :- append(_, [A, B|_], Rooms).

next_to(A, B, Rooms) :- ( nextto(A, B, Rooms) ; nextto(B, A, Rooms) ).

show(Rooms) :-
    forall(nth1(N, Rooms, room(Name, Subject, Drink, Pet)),
           format("Room ~d: ~a studies ~a, drinks ~a and keeps a ~a.~n",
                  [N, Name, Subject, Drink, Pet])).

zebra_owner(Name) :-
    corridor(Rooms),
    show(Rooms),
    memberchk(room(Name, _, _, zebra), Rooms).

?- zebra_owner(Who).
