% Cuts that follow only built-in tests: a postage table, and a Collatz count.
postage(Grams, letter) :- Grams =< 20, !.
postage(Grams, packet) :- Grams =< 500, !.
postage(_, parcel).

steps(1, 0) :- !.
steps(N, S) :- N mod 2 =:= 0, !, M is N // 2, steps(M, T), S is T + 1.
steps(N, S) :- M is 3 * N + 1, steps(M, T), S is T + 1.

?- member(G, [600, 6, 27]), postage(G, Kind), steps(G, S).
% verdict: true
% bindings: G = 600, Kind = parcel, S = 17; G = 6, Kind = letter, S = 8; G = 27, Kind = packet, S = 111
