% Pairs, and sets as sorted lists.

%% pure
%! pairs_keys_values(Pairs, Keys, Values) -- Pairs has Key-Value for the items at each position.
%! pairs_keys(Pairs, Keys) -- The keys of Key-Value pairs.
%! pairs_values(Pairs, Values) -- The values of Key-Value pairs.
%! transpose_pairs(Pairs, Transposed) -- Swaps each key with its value, and sorts by the new keys.
%! map_list_to_pairs(2:Goal, List, Pairs) -- Pairs has Key-Item, where Goal gives each item its key.
%! group_pairs_by_key(Pairs, Groups) -- Groups has Key-Values for each sequence of neighbouring pairs with the same key.
%! list_to_ord_set(List, Set) -- Set is List sorted, without duplicates.
%! is_ordset(Term) -- Term is a sorted list without duplicates.
%! ord_empty(Set) -- Set is empty.
%! ord_memberchk(X, Set) -- X is identical to an item of Set.
%! ord_add_element(Set, X, Larger) -- Larger is Set with X.
%! ord_del_element(Set, X, Smaller) -- Smaller is Set without X.
%! ord_selectchk(X, Set, Rest) -- X is in Set, and Rest is the others.
%! ord_subset(Part, Whole) -- Every item of Part is in Whole.
%! ord_seteq(Set, Other) -- The sets are identical.
%! ord_disjoint(Set, Other) -- The sets have no item in common.
%! ord_intersect(Set, Other) -- The sets have an item in common.
%! ord_intersection(Set, Other, Common) -- Common has the items of both.
%! ord_intersect(Set, Other, Common)
%! ord_intersection(Set, Other, Common, Rest) -- Like ord_intersection/3; Rest has the other items of Other.
%! ord_intersection(Sets, Common) -- Common has the items of all the sets.
%! ord_subtract(Set, Removed, Rest) -- Rest has the items of Set that are not in Removed.
%! ord_symdiff(Set, Other, Different) -- Different has the items of exactly one of them.
%! ord_union(Set, Other, All) -- All has the items of either.
%! ord_union(Set, Other, All, New) -- Like ord_union/3; New is what Other adds.
%! ord_union(Sets, All) -- All has the items of any of the sets.

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- pairs_keys_values(Pairs, Keys, Values).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values), pairs_keys_values(Swapped, Values, Keys), keysort(Swapped, Transposed).

map_list_to_pairs(Goal, List, Pairs) :- pairs_keys_values(Pairs, Keys, List), maplist(Goal, List, Keys).

group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    values_of_key(Pairs, Key, Values, Rest), group_pairs_by_key(Rest, Groups).

values_of_key([Next-Value|Pairs], Key, [Value|Values], Rest) :- Next == Key, !, values_of_key(Pairs, Key, Values, Rest).
values_of_key(Rest, _, [], Rest).

list_to_ord_set(List, Set) :- sort(List, Set).
is_ordset(Term) :- is_list(Term), sort(Term, Set), Set == Term.
ord_empty([]).

ord_memberchk(X, [Item|Items]) :- ( X @> Item -> ord_memberchk(X, Items) ; X == Item ).

ord_add_element([], X, [X]).
ord_add_element([Item|Items], X, Larger) :-
    (   Item @< X -> Larger = [Item|Rest], ord_add_element(Items, X, Rest)
    ;   Item == X -> Larger = [Item|Items]
    ;   Larger = [X, Item|Items]
    ).

ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).

ord_selectchk(X, Set, Rest) :-
    ( nonvar(Set) -> ord_memberchk(X, Set), ord_subtract(Set, [X], Rest) ; \+ ord_memberchk(X, Rest), ord_union(Rest, [X], Set) ).

ord_subset(Part, Whole) :- ord_subtract(Part, Whole, []).
ord_seteq(Set, Other) :- Set == Other.
ord_disjoint(Set, Other) :- ord_intersection(Set, Other, []).
ord_intersect(Set, Other) :- ord_intersection(Set, Other, [_|_]).
ord_intersect(Set, Other, Common) :- ord_intersection(Set, Other, Common).

ord_intersection(Set, Other, Common) :- merge_sets(Set, Other, keep(no, yes, no), Common).
ord_subtract(Set, Removed, Rest) :- merge_sets(Set, Removed, keep(yes, no, no), Rest).
ord_symdiff(Set, Other, Different) :- merge_sets(Set, Other, keep(yes, no, yes), Different).
ord_union(Set, Other, All) :- merge_sets(Set, Other, keep(yes, yes, yes), All).

ord_intersection(Set, Other, Common, Rest) :- ord_intersection(Set, Other, Common), ord_subtract(Other, Set, Rest).
ord_union(Set, Other, All, New) :- ord_union(Set, Other, All), ord_subtract(Other, Set, New).

ord_intersection([Set|Sets], Common) :- intersect_all(Sets, Set, Common).
ord_union(Sets, All) :- append(Sets, Items), sort(Items, All).

intersect_all([], Common, Common).
intersect_all([Set|Sets], Before, Common) :- ord_intersection(Before, Set, After), intersect_all(Sets, After, Common).

% The third argument says which items to keep: those only in the left set, those in both sets, and those only
% in the right set.
merge_sets([], Right, keep(_, _, Keep), Merged) :- ( Keep == yes -> Merged = Right ; Merged = [] ).
merge_sets([X|Xs], Right, Keeps, Merged) :- merge_with(Right, X, Xs, Keeps, Merged).

merge_with([], X, Xs, keep(Keep, _, _), Merged) :- ( Keep == yes -> Merged = [X|Xs] ; Merged = [] ).
merge_with([Y|Ys], X, Xs, Keeps, Merged) :-
    Keeps = keep(Left, Both, Right),
    (   X @< Y -> kept(Left, X, Merged, Rest), merge_sets(Xs, [Y|Ys], Keeps, Rest)
    ;   X == Y -> kept(Both, X, Merged, Rest), merge_sets(Xs, Ys, Keeps, Rest)
    ;   kept(Right, Y, Merged, Rest), merge_with(Ys, X, Xs, Keeps, Rest)
    ).

kept(yes, Item, [Item|Rest], Rest).
kept(no, _, Rest, Rest).
