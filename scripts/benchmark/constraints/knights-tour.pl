% The first closed tour of a knight on a board of 12 by 12 squares.
:- use_module(library(clpfd)).

jump(N, From, To) :-
    X is (From - 1) mod N, Y is (From - 1) // N,
    member(A-B, [1-2, 2-1]), member(DX, [A, -A]), member(DY, [B, -B]),
    U is X + DX, V is Y + DY, U >= 0, U < N, V >= 0, V < N,
    To is V * N + U + 1.

joined(Square, Domain, Domain \/ Square).

reachable(N, From, Next) :- findall(To, jump(N, From, To), [First|Others]), foldl(joined, Others, First, Domain), Next in Domain.

tour(N, Successors) :-
    Count is N * N, numlist(1, Count, Squares), maplist(reachable(N), Squares, Successors),
    circuit(Successors), labeling([ff], Successors).

go(Result) :- once(tour(12, Result)).
