% Solves word additions such as SEND + MORE = MONEY column by column.

solve(W1 + W2 = W3, N1 + N2 = N3) :-
    maplist(atom_chars, [W1, W2, W3], Words),
    append(Words, Letters0),
    sort(Letters0, Letters),
    pairs_keys_values(Key, Letters, _),
    maplist(maplist(digit_of(Key)), Words, Numbers),
    maplist(nonzero_first, Numbers),
    maplist(reverse, Numbers, [As, Bs, Cs]),
    numlist(0, 9, Digits),
    columns(As, Bs, Cs, 0, Digits),
    maplist(value, Numbers, [N1, N2, N3]).

digit_of(Key, Letter, Digit) :- memberchk(Letter-Digit, Key).

nonzero_first([D|_]) :- dif(D, 0).

columns([], [], [], 0, _).
columns(As0, Bs0, [C|Cs], Carry0, Free0) :-
    next(As0, A, As),
    next(Bs0, B, Bs),
    choose(A, Free0, Free1),
    choose(B, Free1, Free2),
    Sum is A + B + Carry0,
    divmod(Sum, 10, Carry, Digit),
    (   var(C)
    ->  selectchk(Digit, Free2, Free), C = Digit
    ;   C =:= Digit, Free = Free2
    ),
    columns(As, Bs, Cs, Carry, Free).

next([], 0, []).
next([D|Ds], D, Ds).

choose(D, Free, Free) :- nonvar(D), !.
choose(D, Free0, Free) :- select(D, Free0, Free).

value(Digits, N) :- foldl([D, V0, V]>>(V is 10 * V0 + D), Digits, 0, N).

show(W1 + W2 = W3, N1 + N2 = N3) :-
    maplist(upcase_atom, [W1, W2, W3], [U1, U2, U3]),
    format("~t~a~7|~t~D~16|~n+~t~a~7|~t~D~16|~n", [U1, N1, U2, N2]),
    format("~`-t~16|~n~t~a~7|~t~D~16|~n", [U3, N3]).

?- member(Puzzle, [send+more=money, to+go=out, base+ball=games]), solve(Puzzle, Sum), show(Puzzle, Sum).
