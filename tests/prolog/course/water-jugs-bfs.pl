% Finds shortest solutions to the water jug problem by breadth-first search.

capacity(5, 3).

move(_-B, fill(big), Max-B) :- capacity(Max, _).
move(A-_, fill(small), A-Max) :- capacity(_, Max).
move(_-B, empty(big), 0-B).
move(A-_, empty(small), A-0).
move(A-B, pour(big, small), A1-B1) :- capacity(_, Max), pour(A, B, Max, A1, B1).
move(A-B, pour(small, big), A1-B1) :- capacity(Max, _), pour(B, A, Max, B1, A1).

pour(From, To, Max, From1, To1) :-
    Amount is min(From, Max - To),
    From1 is From - Amount,
    To1 is To + Amount.

% The queue is a difference list and the visited states are an ordered set.
bfs(Front-Back, _, _, _) :- Front == Back, !, fail.
bfs([node(A-_, Path)|_]-_, _, A, Plan) :- !, reverse(Path, Plan).
bfs([node(State, Path)|Front]-Back0, Seen0, Target, Plan) :-
    findall(node(Next, [Move:Next|Path]),
            ( move(State, Move, Next), \+ ord_memberchk(Next, Seen0) ),
            Nodes0),
    sort(1, @<, Nodes0, Nodes),
    maplist(arg(1), Nodes, States),
    ord_union(Seen0, States, Seen),
    append(Nodes, Back, Back0),
    bfs(Front-Back, Seen, Target, Plan).

measure(Target, Steps) :-
    list_to_ord_set([0-0], Seen),
    (   bfs([node(0-0, [])|Back]-Back, Seen, Target, Plan)
    ->  length(Plan, Steps),
        format("To measure ~d:~n", [Target]),
        forall(member(Move:State, Plan), format("  ~w~t~20|~p~n", [Move, State]))
    ;   Steps = impossible
    ).

?- member(Litres, [4, 1, 6]), measure(Litres, Steps).
