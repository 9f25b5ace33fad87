% Dynamic programming with tabling: reachability, cheapest fares, Fibonacci and the knapsack.

:- table reachable/2, fib/2.
:- table fare(_, _, min).
:- table itinerary(_, _, lattice(shorter/3)).
:- table knapsack(_, _, max).

flight(oslo, paris, 120).
flight(oslo, berlin, 60).
flight(berlin, paris, 45).
flight(paris, rome, 80).
flight(rome, oslo, 150).
flight(rome, athens, 70).

reachable(A, C) :- reachable(A, B), flight(B, C, _).
reachable(A, B) :- flight(A, B, _).

fare(A, B, Price) :- flight(A, B, Price).
fare(A, C, Price) :- fare(A, B, P1), flight(B, C, P2), Price is P1 + P2.

itinerary(A, B, [A, B]) :- flight(A, B, _).
itinerary(A, C, Stops) :-
    itinerary(A, B, Before),
    flight(B, C, _),
    append(Before, [C], Stops).

shorter(As, Bs, Best) :-
    length(As, A),
    length(Bs, B),
    ( A =< B -> Best = As ; Best = Bs ).

fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB.

knapsack([], _, 0).
knapsack([_|Items], Room, Value) :- knapsack(Items, Room, Value).
knapsack([Weight-Worth|Items], Room, Value) :-
    Weight =< Room,
    Left is Room - Weight,
    knapsack(Items, Left, Rest),
    Value is Worth + Rest.

timetable(From) :-
    setof(To, reachable(From, To), Cities),
    forall(( member(To, Cities), fare(From, To, Price), itinerary(From, To, Stops) ),
           format("~w~t~8|~t~d~4+  fewest stops ~w~n", [To, Price, Stops])).

?- timetable(oslo), fib(100, Fib), knapsack([5-10, 4-40, 6-30, 3-50], 10, Best).
