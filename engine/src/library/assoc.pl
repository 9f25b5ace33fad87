% Association lists, as AVL trees. A tree is t, or t(Key, Value, Balance, Left, Right), where the
% balance is < if the left side is the higher, > if the right is, and - if neither is.

%% pure
%! empty_assoc(Assoc) -- Assoc has no key.
%! is_assoc(Term) -- Term is an association list.
%! get_assoc(Key, Assoc, Value) -- Key has Value in Assoc.
%! get_assoc(Key, Assoc, Value, Changed, New) -- Key has Value in Assoc; in Changed it has New instead.
%! put_assoc(Key, Assoc, Value, Changed) -- Changed is Assoc with Value for Key.
%! del_assoc(Key, Assoc, Value, Rest) -- Rest is Assoc without Key, which had Value.
%! del_min_assoc(Assoc, Key, Value, Rest) -- Rest is Assoc without its least key.
%! del_max_assoc(Assoc, Key, Value, Rest) -- Rest is Assoc without its greatest key.
%! min_assoc(Assoc, Key, Value) -- Key is the least key of Assoc.
%! max_assoc(Assoc, Key, Value) -- Key is the greatest key of Assoc.
%! gen_assoc(Key, Assoc, Value) -- Each key and its value, ascending.
%! list_to_assoc(Pairs, Assoc) -- Assoc has the Key-Value pairs, whose keys differ.
%! ord_list_to_assoc(Pairs, Assoc) -- Like list_to_assoc/2, for pairs that are sorted.
%! assoc_to_list(Assoc, Pairs) -- The Key-Value pairs, ascending.
%! assoc_to_keys(Assoc, Keys) -- The keys, ascending.
%! assoc_to_values(Assoc, Values) -- The values, in the order of their keys.
%! map_assoc(1:Goal, Assoc) -- Goal holds for each value.
%! map_assoc(2:Goal, Assoc, Mapped) -- Mapped has the same keys, with the values that Goal gives.

empty_assoc(t).

is_assoc(Term) :- height(Term, _), assoc_to_keys(Term, Keys), ground(Keys), is_ordset(Keys).

height(Tree, _) :- var(Tree), !, fail.
height(t, 0).
height(t(_, _, Balance, Left, Right), Height) :-
    height(Left, L), height(Right, R), Lean is R - L, lean(Expected, Lean), Balance == Expected, !,
    Height is max(L, R) + 1.

lean(<, -1).
lean(-, 0).
lean(>, 1).

need_assoc(Term) :- ( nonvar(Term), ( Term == t ; Term = t(_, _, _, _, _) ) -> true ; '$wrong'(btree, Term) ).

get_assoc(Key, Assoc, Value) :- need_assoc(Assoc), look_up(Assoc, Key, Value).

look_up(t(Own, Held, _, Left, Right), Key, Value) :-
    ( Key @< Own -> look_up(Left, Key, Value) ; Key == Own -> Value = Held ; look_up(Right, Key, Value) ).

get_assoc(Key, Assoc, Value, Changed, New) :- get_assoc(Key, Assoc, Value), put_assoc(Key, Assoc, New, Changed).

put_assoc(Key, Assoc, Value, Changed) :- need_assoc(Assoc), put(Assoc, Key, Value, Tree, _), Changed = Tree.

% The last argument of put, remove and their helpers is the change in height.
put(t, Key, Value, t(Key, Value, -, t, t), 1).
put(t(K, V, Balance, Left, Right), Key, Value, Tree, Change) :-
    (   Key @< K -> put(Left, Key, Value, New, Grown), rebuilt(left, Grown, t(K, V, Balance, New, Right), Tree, Change)
    ;   Key == K -> Tree = t(K, Value, Balance, Left, Right), Change = 0
    ;   put(Right, Key, Value, New, Grown), rebuilt(right, Grown, t(K, V, Balance, Left, New), Tree, Change)
    ).

% One side of a node has changed in height, and the node still has its old balance.
rebuilt(_, 0, Tree, Tree, 0) :- !.
rebuilt(Side, Grown, t(K, V, Balance, Left, Right), Tree, Change) :-
    lean(Balance, Before),
    ( Side == right -> Lean is Before + Grown ; Lean is Before - Grown ),
    ( lean(New, Lean) -> Tree = t(K, V, New, Left, Right) ; rotated(Lean, K, V, Left, Right, Tree) ),
    Tree = t(_, _, After, _, _),
    ( Grown > 0 -> ( After == (-) -> Change = 0 ; Change = 1 ) ; After == (-) -> Change = -1 ; Change = 0 ).

rotated(2, K, V, A, t(RK, RV, Balance, B, C), Tree) :-
    (   Balance == (>) -> Tree = t(RK, RV, -, t(K, V, -, A, B), C)
    ;   Balance == (-) -> Tree = t(RK, RV, <, t(K, V, >, A, B), C)
    ;   lifted(B, K-V, A, RK-RV, C, Tree)
    ).
rotated(-2, K, V, t(LK, LV, Balance, A, B), C, Tree) :-
    (   Balance == (<) -> Tree = t(LK, LV, -, A, t(K, V, -, B, C))
    ;   Balance == (-) -> Tree = t(LK, LV, >, A, t(K, V, <, B, C))
    ;   lifted(B, LK-LV, A, K-V, C, Tree)
    ).

% A double rotation, which makes an inner grandchild the root.
lifted(t(K, V, Balance, B, C), LK-LV, A, RK-RV, D, t(K, V, -, t(LK, LV, Left, A, B), t(RK, RV, Right, C, D))) :-
    ( Balance == (>) -> Left = (<) ; Left = (-) ),
    ( Balance == (<) -> Right = (>) ; Right = (-) ).

del_assoc(Key, Assoc, Value, Rest) :- need_assoc(Assoc), remove(Assoc, Key, Value, Rest, _).

remove(t(K, V, Balance, Left, Right), Key, Value, Tree, Change) :-
    (   Key @< K -> remove(Left, Key, Value, New, Grown), rebuilt(left, Grown, t(K, V, Balance, New, Right), Tree, Change)
    ;   Key @> K -> remove(Right, Key, Value, New, Grown), rebuilt(right, Grown, t(K, V, Balance, Left, New), Tree, Change)
    ;   Value = V,
        (   Left == t -> Tree = Right, Change = -1
        ;   Right == t -> Tree = Left, Change = -1
        ;   Balance == (>)
        ->  min_assoc(Right, Next, _), remove(Right, Next, Held, New, Grown),
            rebuilt(right, Grown, t(Next, Held, Balance, Left, New), Tree, Change)
        ;   max_assoc(Left, Next, _), remove(Left, Next, Held, New, Grown),
            rebuilt(left, Grown, t(Next, Held, Balance, New, Right), Tree, Change)
        )
    ).

del_min_assoc(Assoc, Key, Value, Rest) :- min_assoc(Assoc, Key, _), del_assoc(Key, Assoc, Value, Rest).
del_max_assoc(Assoc, Key, Value, Rest) :- max_assoc(Assoc, Key, _), del_assoc(Key, Assoc, Value, Rest).

min_assoc(t(K, V, _, Left, _), Key, Value) :- ( Left = t -> Key = K, Value = V ; min_assoc(Left, Key, Value) ).
max_assoc(t(K, V, _, _, Right), Key, Value) :- ( Right = t -> Key = K, Value = V ; max_assoc(Right, Key, Value) ).

gen_assoc(Key, Assoc, Value) :- assoc_to_list(Assoc, Pairs), member(Key-Value, Pairs).

list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    ( from_sorted(Sorted, Tree) -> Assoc = Tree ; '$raise'(domain_error(unique_key_pairs, Pairs)) ).

ord_list_to_assoc(Pairs, Assoc) :-
    ( from_sorted(Pairs, Tree) -> Assoc = Tree ; '$raise'(domain_error(key_ordered_pairs, Pairs)) ).

from_sorted(Pairs, Tree) :- length(Pairs, N), pairs_keys(Pairs, Keys), is_ordset(Keys), balanced(N, Pairs, [], Tree, _).

% A tree of the first N pairs, and its height.
balanced(0, Rest, Rest, t, 0).
balanced(N, Pairs, Rest, t(K, V, Balance, Left, Right), Height) :- N > 0,
    Before is N // 2, After is N - 1 - Before,
    balanced(Before, Pairs, [K-V|Others], Left, L), balanced(After, Others, Rest, Right, R),
    ( L > R -> Balance = (<) ; Balance = (-) ), Height is L + 1.

assoc_to_list(Assoc, Pairs) :- need_assoc(Assoc), pairs_before(Assoc, [], Pairs).
assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

pairs_before(t, Tail, Tail).
pairs_before(t(K, V, _, Left, Right), Tail, Pairs) :- pairs_before(Left, [K-V|Rest], Pairs), pairs_before(Right, Tail, Rest).

map_assoc(Goal, Assoc) :- assoc_to_values(Assoc, Values), maplist(Goal, Values).
map_assoc(Goal, Assoc, Mapped) :- need_assoc(Assoc), map_tree(Assoc, Goal, Mapped).

map_tree(t, _, t).
map_tree(t(K, V, Balance, Left, Right), Goal, t(K, New, Balance, NewLeft, NewRight)) :-
    map_tree(Left, Goal, NewLeft), call(Goal, V, New), map_tree(Right, Goal, NewRight).
