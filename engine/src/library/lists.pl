% Lists, and sorting them.

%% pure
%! length(List, N) -- List has N items.
%! member(X, List) -- X is an item of List.
%! memberchk(X, List) -- X unifies with an item of List; only the first such item is used.
%! append(Front, Back, Whole) -- Whole is Front followed by Back.
%! append(Lists, Whole) -- Whole is the lists one after another.
%! prefix(Front, Whole) -- Whole starts with Front.
%! reverse(List, Reversed) -- Reversed is List backwards.
%! last(List, X) -- X is the last item of List.
%! nextto(X, Y, List) -- Y comes right after X in List.
%! nth0(Index, List, X) -- X is the item of List at Index, counting from 0.
%! nth1(Index, List, X) -- X is the item of List at Index, counting from 1.
%! nth0(Index, List, X, Rest) -- Like nth0/3; Rest is the other items.
%! nth1(Index, List, X, Rest) -- Like nth1/3; Rest is the other items.
%! select(X, List, Rest) -- Rest is List without one occurrence of X.
%! select(X, Xs, Y, Ys) -- Ys is Xs with one occurrence of X replaced by Y.
%! selectchk(X, List, Rest) -- The first answer of select/3.
%! selectchk(X, Xs, Y, Ys) -- The first answer of select/4.
%! delete(List, X, Rest) -- Rest is List without the items that unify with X.
%! permutation(List, Permuted) -- The lists have the same items, in any order.
%! flatten(Nested, Flat) -- Flat has the items of Nested and of all lists within it.
%! same_length(List, Other) -- The lists have the same length.
%! proper_length(List, N) -- List ends in [] and has N items.
%! numlist(Low, High, List) -- List has the integers from Low to High.
%! sum_list(Numbers, Sum) -- Sum is the total of Numbers.
%! sumlist(Numbers, Sum)
%! max_list(Numbers, Max) -- Max is the greatest of Numbers.
%! min_list(Numbers, Min) -- Min is the least of Numbers.
%! max_member(Max, List) -- Max is the greatest item of List by the standard order of terms.
%! min_member(Min, List) -- Min is the least item of List by the standard order of terms.
%! max_member(2:AtMost, Max, List) -- Max is the greatest item of List by the order AtMost.
%! min_member(2:AtMost, Min, List) -- Min is the least item of List by the order AtMost.
%! clumped(Items, Pairs) -- Pairs has Item-Count for each sequence of identical neighbours.
%! is_set(List) -- No item of List occurs twice.
%! list_to_set(List, Set) -- Set is List with only the first occurrence of each item.
%! subset(Part, Whole) -- Every item of Part is in Whole.
%! subtract(List, Removed, Rest) -- Rest has the items of List that are not in Removed.
%! intersection(List, Other, Common) -- Common has the items of List that are in Other.
%! union(List, Other, All) -- All has the items of List that are not in Other, and then Other.
%! sort(List, Sorted) -- Sorts by the standard order of terms, and drops duplicates.
%! msort(List, Sorted) -- Sorts by the standard order of terms, and keeps duplicates.
%! keysort(Pairs, Sorted) -- Sorts Key-Value pairs by their keys; equal ones keep their order.
%! sort(Key, Order, List, Sorted) -- Sorts by the argument Key, or by the whole item if Key is 0. Order is @<, @=<, @> or @>=.
%! predsort(3:Compare, List, Sorted) -- Sorts by call(Compare, Order, X, Y), and drops items that compare as =.

length(List, N) :- '$length'(List, N, End, Known), ( var(Known) -> true ; lengthen(End, Known, N) ).

lengthen([], N, N).
lengthen([_|Tail], Known, N) :- Longer is Known + 1, lengthen(Tail, Longer, N).

% The rest of the list comes first, so that the last item leaves no choice point.
member(X, [Item|Items]) :- member_from(Items, Item, X).

member_from(_, X, X).
member_from([Item|Items], _, X) :- member_from(Items, Item, X).

memberchk(X, List) :-
    '$skip_clashing'(X, List, Rest),
    (   Rest = [Item|Items] -> ( X = Item -> true ; memberchk(X, Items) )
    ;   Rest \== [], '$wrong'(list, Rest)
    ).

append([], Back, Back).
append([Item|Front], Back, [Item|Whole]) :- append(Front, Back, Whole).

append(Lists, Whole) :- '$need_list'(Lists), append_all(Lists, Whole).

append_all([], []).
append_all([List|Lists], Whole) :- append(List, Rest, Whole), append_all(Lists, Rest).

prefix(Front, Whole) :- append(Front, _, Whole).

reverse(List, Reversed) :- reverse_onto(List, Reversed, [], Reversed).

% The second argument loses one item at each step, so the search ends if Reversed is a proper list.
reverse_onto([], [], Reversed, Reversed).
reverse_onto([Item|Items], [_|Left], Done, Reversed) :- reverse_onto(Items, Left, [Item|Done], Reversed).

last([Item|Items], X) :- last_from(Items, Item, X).

last_from([], X, X).
last_from([Item|Items], _, X) :- last_from(Items, Item, X).

nextto(X, Y, List) :- append(_, [X, Y|_], List).

nth0(Index, List, X) :- nth(Index, 0, List, X).
nth1(Index, List, X) :- nth(Index, 1, List, X).
nth0(Index, List, X, Rest) :- ( var(Index) -> true ; must_be(nonneg, Index) ), nth(Index, 0, List, X, Rest).
nth1(Index, List, X, Rest) :- ( var(Index) -> true ; must_be(positive_integer, Index) ), nth(Index, 1, List, X, Rest).

nth(Index, Base, List, X) :-
    (   integer(Index) -> Skipped is Index - Base, '$skip_items'(Skipped, List, Left, Tail), take_nth(Left, Tail, X, _)
    ;   nth(Index, Base, List, X, _)
    ).

nth(Index, Base, List, X, Rest) :-
    (   var(Index) -> search_nth(List, X, Rest, Base, Index)
    ;   '$need_integer'(Index), Skipped is Index - Base, take_nth(Skipped, List, X, Rest)
    ).

take_nth(0, [X|Rest], X, Rest).
take_nth(N, [Item|Items], X, [Item|Rest]) :- N > 0, Left is N - 1, take_nth(Left, Items, X, Rest).

search_nth([X|Rest], X, Rest, Index, Index).
search_nth([Item|Items], X, [Item|Rest], At, Index) :- Next is At + 1, search_nth(Items, X, Rest, Next, Index).

select(X, [Item|Items], Rest) :- select_from(Items, Item, X, Rest).

select_from(Rest, X, X, Rest).
select_from([Next|Items], Item, X, [Item|Rest]) :- select_from(Items, Next, X, Rest).

select(X, [X|Items], Y, [Y|Items]).
select(X, [Item|Xs], Y, [Item|Ys]) :- select(X, Xs, Y, Ys).

selectchk(X, List, Rest) :- select(X, List, Found), !, Rest = Found.
selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Ys), !.

delete([], _, []).
delete([Item|Items], X, Rest) :- ( \+ Item = X -> Rest = [Item|Kept] ; Rest = Kept ), delete(Items, X, Kept).

permutation(List, Permuted) :-
    '$may_be_list'(List), '$may_be_list'(Permuted),
    ( is_list(Permuted) -> same_length(Permuted, List) ; same_length(List, Permuted) ),
    permute(List, Permuted).

permute([], []).
permute([Item|Items], [First|Others]) :- select_from(Items, Item, First, Rest), permute(Rest, Others).

flatten(Nested, Flat) :- flatten_before(Nested, [], Found), Flat = Found.

flatten_before(Term, Tail, Flat) :-
    (   var(Term) -> Flat = [Term|Tail]
    ;   Term == [] -> Flat = Tail
    ;   Term = [First|Rest] -> flatten_before(First, Middle, Flat), flatten_before(Rest, Tail, Middle)
    ;   Flat = [Term|Tail]
    ).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

proper_length(List, N) :- '$skip_list'(List, Known, Tail), Tail == [], N = Known.

numlist(Low, High, List) :- '$need_integer'(Low), '$need_integer'(High), Low =< High, integers(Low, High, List).

integers(Low, High, [Low|Rest]) :- ( Low =:= High -> Rest = [] ; Next is Low + 1, integers(Next, High, Rest) ).

sum_list(Numbers, Sum) :- add_up(Numbers, 0, Sum).
sumlist(Numbers, Sum) :- add_up(Numbers, 0, Sum).

add_up([], Sum, Sum).
add_up([N|Ns], Before, Sum) :- After is Before + N, add_up(Ns, After, Sum).

max_list([N|Ns], Max) :- greatest(Ns, N, Max).
min_list([N|Ns], Min) :- least(Ns, N, Min).

greatest([], Max, Max).
greatest([N|Ns], Before, Max) :- After is max(Before, N), greatest(Ns, After, Max).

least([], Min, Min).
least([N|Ns], Before, Min) :- After is min(Before, N), least(Ns, After, Min).

max_member(Max, List) :- max_member(@=<, Max, List).
min_member(Min, List) :- min_member(@=<, Min, List).
max_member(AtMost, Max, [Item|Items]) :- last_by(Items, AtMost, Item, Max).
min_member(AtMost, Min, [Item|Items]) :- first_by(Items, AtMost, Item, Min).

last_by([], _, Max, Max).
last_by([Item|Items], AtMost, Best, Max) :-
    ( call(AtMost, Item, Best) -> last_by(Items, AtMost, Best, Max) ; last_by(Items, AtMost, Item, Max) ).

first_by([], _, Min, Min).
first_by([Item|Items], AtMost, Best, Min) :-
    ( call(AtMost, Best, Item) -> first_by(Items, AtMost, Best, Min) ; first_by(Items, AtMost, Item, Min) ).

clumped([], []).
clumped([Item|Items], [Item-Count|Pairs]) :- run_of(Items, Item, 1, Count, Rest), clumped(Rest, Pairs).

run_of([Next|Items], Item, Seen, Count, Rest) :- Next == Item, !, More is Seen + 1, run_of(Items, Item, More, Count, Rest).
run_of(Rest, _, Count, Count, Rest).

is_set(List) :- proper_length(List, N), sort(List, Set), length(Set, N).

list_to_set(List, Set) :-
    '$need_list'(List), with_positions(List, 1, Pairs),
    sort(1, @<, Pairs, Firsts), sort(2, @<, Firsts, InOrder), pairs_keys(InOrder, Set).

with_positions([], _, []).
with_positions([Item|Items], At, [Item-At|Pairs]) :- Next is At + 1, with_positions(Items, Next, Pairs).

subset([], _) :- !.
subset([Item|Items], Whole) :- memberchk(Item, Whole), subset(Items, Whole).

subtract([], _, Rest) :- !, Rest = [].
subtract([Item|Items], Removed, Rest) :-
    ( memberchk(Item, Removed) -> Rest = Kept ; Rest = [Item|Kept] ), subtract(Items, Removed, Kept).

intersection([], _, Common) :- !, Common = [].
intersection([Item|Items], Other, Common) :-
    ( memberchk(Item, Other) -> Common = [Item|Kept] ; Common = Kept ), intersection(Items, Other, Kept).

union(List, Other, All) :- subtract(List, Other, Own), append(Own, Other, All).

predsort(Compare, List, Sorted) :- length(List, N), sort_first(N, Compare, List, _, Found), !, Sorted = Found.

% Sorts the first N items, and returns the items after them in Rest.
sort_first(0, _, Rest, Rest, []).
sort_first(1, _, [Item|Rest], Rest, [Item]).
sort_first(N, Compare, List, Rest, Sorted) :- N > 1,
    Half is N // 2, Others is N - Half,
    sort_first(Half, Compare, List, Middle, Left), sort_first(Others, Compare, Middle, Rest, Right),
    merge_by(Left, Right, Compare, Sorted).

merge_by([], Right, _, Right) :- !.
merge_by(Left, [], _, Left) :- !.
merge_by([X|Xs], [Y|Ys], Compare, Merged) :-
    call(Compare, Order, X, Y), !,
    (   Order = (<) -> Merged = [X|Rest], merge_by(Xs, [Y|Ys], Compare, Rest)
    ;   Order = (=) -> merge_by([X|Xs], Ys, Compare, Merged)
    ;   Order = (>) -> Merged = [Y|Rest], merge_by([X|Xs], Ys, Compare, Rest)
    ).
