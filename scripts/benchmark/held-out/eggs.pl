% The fewest drops that find the floor from which an egg breaks, by a memo table with conditions and a loop.
:- table drops/3.
drops(Eggs,Floors,N) :-
    (   Floors =< 1 -> N = Floors
    ;   Eggs =:= 1 -> N = Floors
    ;   least(Floors,Eggs,Floors,Floors,N)
    ).
least(At,Eggs,Floors,Best,N) :-
    (   At =:= 0 -> N = Best
    ;   Fewer is Eggs-1, Below is At-1, Above is Floors-At, drops(Fewer,Below,Breaks), drops(Eggs,Above,Holds),
        Better is min(Best,1+max(Breaks,Holds)), least(Below,Eggs,Floors,Better,N)
    ).
