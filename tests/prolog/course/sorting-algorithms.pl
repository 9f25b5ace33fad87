% Five sorting algorithms compared with the built-in standard order sort.

insertion_sort(List, Sorted) :- foldl(insert, List, [], Sorted).

insert(X, [Y|Ys], [Y|Zs]) :- X @> Y, !, insert(X, Ys, Zs).
insert(X, Ys, [X|Ys]).

bubble_sort(List, Sorted) :-
    append(Front, [A, B|Back], List),
    B @< A,
    !,
    append(Front, [B, A|Back], Swapped),
    bubble_sort(Swapped, Sorted).
bubble_sort(Sorted, Sorted).

selection_sort([], []).
selection_sort([X|Xs], [Min|Sorted]) :-
    min_member(Min, [X|Xs]),
    selectchk(Min, [X|Xs], Rest),
    selection_sort(Rest, Sorted).

quick_sort(List, Sorted) :- phrase(quick(List), Sorted).

quick([]) --> [].
quick([P|Xs]) --> { partition(@>(P), Xs, Low, High) }, quick(Low), [P], quick(High).

merge_sort(List, Sorted) :-
    length(List, N),
    (   N < 2
    ->  Sorted = List
    ;   Half is N // 2,
        length(Left, Half),
        append(Left, Right, List),
        maplist(merge_sort, [Left, Right], [As, Bs]),
        combine(As, Bs, Sorted)
    ).

combine([], Bs, Bs) :- !.
combine(As, [], As) :- !.
combine([A|As], [B|Bs], [B|Cs]) :- compare(>, A, B), !, combine([A|As], Bs, Cs).
combine([A|As], Bs, [A|Cs]) :- combine(As, Bs, Cs).

by_length(Order, A, B) :-
    atom_length(A, LA),
    atom_length(B, LB),
    compare(Order, LA-A, LB-B).

compare_all(List, Expected) :-
    msort(List, Expected),
    forall(member(Name, [insertion, bubble, selection, quick, merge]),
           (   atom_concat(Name, '_sort', Sort),
               call(Sort, List, Sorted),
               ( Sorted == Expected -> Verdict = agrees ; Verdict = differs ),
               format("~w ~`.t ~w~24|~n", [Name, Verdict])
           )).

?- compare_all([31, pear, -4, f(x), 2.5, "fig", 31, 'Zoe', g(a, b), 0], Sorted), predsort(by_length, [plum, fig, banana, kiwi, fig], Words).
