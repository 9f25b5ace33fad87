% Parts of terms, options and heaps.

%% pure
%! sub_term(Part, Term) -- Part unifies with Term or with a term within it.
%! contains_term(Part, Term) -- The first answer of sub_term/2.
%! free_of_term(Part, Term) -- Part unifies with no part of Term.
%! sub_var(Part, Term) -- Part is identical to a part of Term.
%! contains_var(Part, Term)
%! free_of_var(Part, Term) -- Part is identical to no part of Term.
%! occurrences_of_term(Part, Term, Count) -- Part unifies with Count parts of Term.
%! occurrences_of_var(Part, Term, Count) -- Part is identical to Count parts of Term.
%! mapargs(2:Goal, Term, Mapped) -- Goal maps each argument of Term to the same argument of Mapped.
%! mapsubterms(2:Goal, Term, Mapped) -- Replaces each outermost part of Term for which Goal has an answer.
%! varnumbers(Term, Copy) -- Copy has a new variable for each '$VAR'(N) of Term.
%! option(Option, Options) -- Option is the first item of Options that has the same name.
%! option(Option, Options, Default) -- Like option/2. If there is no such item, the value is Default.
%! select_option(Option, Options, Rest) -- Like option/2 and option/3; Rest is the other options.
%! select_option(Option, Options, Rest, Default)
%! empty_heap(Heap) -- Heap has no item.
%! singleton_heap(Heap, Priority, Item) -- Heap has one item.
%! add_to_heap(Heap, Priority, Item, Larger) -- Larger is Heap with Item.
%! get_from_heap(Heap, Priority, Item, Rest) -- Item has the least priority in Heap, and Rest is the others.
%! min_of_heap(Heap, Priority, Item) -- Item has the least priority in Heap.
%! merge_heaps(Heap, Other, All) -- All has the items of both.
%! heap_size(Heap, N) -- Heap has N items.
%! list_to_heap(Pairs, Heap) -- Heap has the Priority-Item pairs.
%! heap_to_list(Heap, Pairs) -- The Priority-Item pairs, ascending.

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).

contains_term(Part, Term) :- sub_term(Part, Term), !.
free_of_term(Part, Term) :- \+ sub_term(Part, Term).
sub_var(Part, Term) :- sub_term(Found, Term), Found == Part.
contains_var(Part, Term) :- sub_var(Part, Term), !.
free_of_var(Part, Term) :- \+ sub_var(Part, Term).

occurrences_of_term(Part, Term, Count) :- Seen = count(0), ( sub_term(Part, Term), '$count'(Seen, _), fail ; Seen = count(Count) ).
occurrences_of_var(Part, Term, Count) :- Seen = count(0), ( sub_var(Part, Term), '$count'(Seen, _), fail ; Seen = count(Count) ).

mapargs(Goal, Term, Mapped) :-
    ( var(Term) -> functor(Mapped, Name, Arity), functor(Term, Name, Arity) ; functor(Term, Name, Arity), functor(Mapped, Name, Arity) ),
    Term =.. [_|Arguments], Mapped =.. [_|Results], maplist(Goal, Arguments, Results).

mapsubterms(Goal, Term, Mapped) :-
    (   var(Term) -> Mapped = Term
    ;   call(Goal, Term, Found) -> Mapped = Found
    ;   Term =.. [Name|Arguments], mapped_subterms(Arguments, Goal, Results), Mapped =.. [Name|Results]
    ).

mapped_subterms([], _, []).
mapped_subterms([Term|Terms], Goal, [Mapped|Rest]) :- mapsubterms(Goal, Term, Mapped), mapped_subterms(Terms, Goal, Rest).

varnumbers(Term, Copy) :- unnumbered([Term], _, [Found]), Copy = Found.

% Known is a list of N-Variable with an open end.
unnumbered([], _, []).
unnumbered([Term|Terms], Known, [Copy|Copies]) :-
    (   var(Term) -> Copy = Term
    ;   Term = '$VAR'(N), integer(N) -> memberchk(N-Copy, Known)
    ;   Term =.. [Name|Arguments], unnumbered(Arguments, Known, Parts), Copy =.. [Name|Parts]
    ),
    unnumbered(Terms, Known, Copies).

option(Option, Options) :- select_option(Option, Options, _).
option(Option, Options, Default) :- select_option(Option, Options, _, Default).

select_option(Option, Options, Rest) :- named_option(Option, Options, Found, Others), Option = Found, Rest = Others.
select_option(Option, Options, Rest, Default) :-
    ( named_option(Option, Options, Found, Others) -> Option = Found, Rest = Others ; arg(1, Option, Default), Rest = Options ).

named_option(Option, Options, Found, Rest) :-
    functor(Option, Name, Arity), functor(Found, Name, Arity),
    ( selectchk(Found, Options, Rest) -> true ; Found =.. [Name, Value], selectchk(Name = Value, Options, Rest) ).

% A pairing heap, as heap(Tree, Size). A tree is nil or t(Item, Priority, Trees).
empty_heap(heap(nil, 0)).
singleton_heap(heap(t(Item, Priority, []), 1), Priority, Item).
min_of_heap(heap(t(Item, Priority, _), _), Priority, Item).
heap_size(heap(_, N), N).

add_to_heap(Heap, Priority, Item, Larger) :- singleton_heap(Single, Priority, Item), merge_heaps(Heap, Single, Larger).

merge_heaps(heap(One, M), heap(Other, N), heap(Tree, Size)) :- Size is M + N, linked_trees(One, Other, Tree).

get_from_heap(heap(t(Item, Priority, Trees), N), Priority, Item, heap(Tree, Size)) :- Size is N - 1, paired_trees(Trees, Tree).

linked_trees(One, Other, Tree) :-
    (   One = t(A, P, As), Other = t(B, Q, Bs) -> ( P @< Q -> Tree = t(A, P, [Other|As]) ; Tree = t(B, Q, [One|Bs]) )
    ;   One == nil -> Tree = Other
    ;   Tree = One
    ).

paired_trees([], nil).
paired_trees([One|Trees], Tree) :-
    (   Trees = [Other|Later] -> linked_trees(One, Other, First), paired_trees(Later, Rest), linked_trees(First, Rest, Tree)
    ;   Tree = One
    ).

list_to_heap(Pairs, Heap) :- '$need_list'(Pairs), heap_with(Pairs, heap(nil, 0), Heap).

heap_with([], Heap, Heap).
heap_with([Priority-Item|Pairs], Smaller, Heap) :- add_to_heap(Smaller, Priority, Item, Larger), heap_with(Pairs, Larger, Heap).

heap_to_list(Heap, Pairs) :-
    ( get_from_heap(Heap, Priority, Item, Rest) -> Pairs = [Priority-Item|Later], heap_to_list(Rest, Later) ; empty_heap(Heap), Pairs = [] ).
