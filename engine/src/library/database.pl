% The program's clauses and operators, global values, and random numbers.

%% pure
%! clause(Head, Body) -- The program has the clause Head :- Body. The body of a fact is true.
%! current_predicate(Indicator) -- The program has the predicate Name/Arity.
%! current_predicate(Name, Head) -- The program has the predicate of Head, which has this name.
%! predicate_property(Head, Property) -- The predicate is built_in, dynamic, static or defined, or has number_of_clauses(N).
%! use_module(Library) -- When it is called as a goal, it succeeds for a library that needs no import, such as library(lists).
%! current_op(Priority, Type, Name) -- Name is an operator.

current_predicate(Qualified) :-
    '$unqualified'(Qualified, Indicator),
    ( Indicator = Named/Arity -> '$unqualified'(Named, Name) ; '$wrong'(predicate_indicator, Indicator) ),
    ( ( var(Name) ; atom(Name) ) -> '$may_be_integer'(Arity) ; '$wrong'(predicate_indicator, Indicator) ),
    ( ground(Name/Arity) -> Arity >= 0 ; '$predicates'(All), member(Name/Arity, All) ),
    functor(Head, Name, Arity), '$kind'(Head, Kind), ( Kind == static -> true ; Kind == (dynamic) ).

current_predicate(Name, Qualified) :-
    '$unqualified'(Qualified, Head),
    ( var(Head) -> true ; functor(Head, Name, Arity) ), current_predicate(Name/Arity), functor(Head, Name, Arity).

predicate_property(Qualified, Property) :-
    '$unqualified'(Qualified, Head),
    ( var(Head) -> current_predicate(_, Head) ; callable(Head) ),
    '$kind'(Head, Kind), Kind \== unknown,
    ( var(Property) -> true ; need_property(Property, Kind) ), property(Property, Kind, Head).

% A property that is not implemented is an error, unless it is known that the predicate lacks it.
need_property(Property, Kind) :-
    (   memberchk(Property, [defined, visible, built_in, system, dynamic, static, interpreted, number_of_clauses(_), undefined]) -> true
    ;   memberchk(Kind, [static, dynamic]), memberchk(Property, [imported_from(_), foreign, iso, nodebug, autoload(_)]) -> true
    ;   '$unavailable'('the property `~w`', Property, 'the manual lists the properties under "The library"')
    ).

property(defined, _, _).
property(visible, _, _).
property(built_in, system, _).
property(system, system, _).
property(dynamic, dynamic, _).
property(static, Kind, _) :- Kind \== (dynamic).
property(interpreted, Kind, _) :- Kind \== system.
property(number_of_clauses(N), Kind, Head) :- memberchk(Kind, [static, dynamic]), '$clause_count'(Head, N).

use_module(Library) :-
    must_be(ground, Library),
    (   Library = library(Name), memberchk(Name, [lists, apply, assoc, pairs, ordsets, aggregate, random, error, debug, dif, when,
            yall, gensym, heaps, occurs, option, readutil, solution_sequences, statistics, tabling, listing, terms])
    ->  true
    ;   '$unavailable'('importing `~w` by a goal', Library, 'write `:- use_module(…).` in the program')
    ).

current_op(Priority, Type, Name) :-
    ( var(Priority) -> true ; need_priority(Priority) ), ( var(Type) -> true ; need_specifier(Type) ),
    ( ( var(Name) ; atom(Name) ) -> true ; '$wrong'(atom, Name) ),
    '$operators'(All), member(op(Priority, Type, Name), All).

need_priority(Priority) :-
    '$need_integer'(Priority), ( between(0, 1200, Priority) -> true ; '$raise'(domain_error(operator_priority, Priority)) ).

need_specifier(Type) :-
    must_be(atom, Type),
    ( memberchk(Type, [xfx, xfy, yfx, fy, fx, xf, yf]) -> true ; '$raise'(domain_error(operator_specifier, Type)) ).

%% change
%! assertz(Clause) -- Adds Clause after the others of its predicate.
%! assert(Clause)
%! asserta(Clause) -- Adds Clause before the others of its predicate.
%! retract(Clause) -- Removes a clause that unifies with Clause; on backtracking, it removes the next such clause.
%! retractall(Head) -- Removes every clause whose head unifies with Head.
%! abolish(Indicator) -- Removes all clauses of the predicate Name/Arity.
%! abolish(Name, Arity)
%! dynamic(Indicators) -- Declares predicates whose clauses may change.
%! abolish_all_tables -- Empties all tables, so each is computed again at its next call.
%! op(Priority, Type, Names) -- Declares operators.
%! gensym(Base, Atom) -- Atom is Base with a number that it has not had before.
%! reset_gensym(Base) -- Makes the numbers of Base start from 1 again.
%! flag(Key, Old, New) -- Old is the value of the counter Key, which starts at 0. The counter then gets the value of New.
%! get_flag(Key, Value) -- The counter Key has Value.
%! set_flag(Key, Value) -- Gives the counter Key a value.
%! nb_setval(Name, Value) -- Keeps a copy of Value under Name; backtracking does not undo this.
%! b_setval(Name, Value) -- Keeps Value under Name, until backtracking undoes it.
%! nb_getval(Name, Value) -- Value is kept under Name.
%! b_getval(Name, Value)
%! nb_current(Name, Value) -- Some value is kept under Name, and it is Value.
%! random(X) -- X is a float between 0 and 1. Every run gives the same sequence of numbers.
%! random(Low, High, X) -- X is a number from Low up to High, but not High itself.
%! random_between(Low, High, N) -- N is an integer from Low to High.
%! random_member(X, List) -- X is an item of List.
%! random_select(X, List, Rest) -- X is an item of List, and Rest is the others.
%! random_permutation(List, Shuffled) -- Shuffled has the items of List in a random order.
%! randseq(Count, Max, List) -- List has Count different integers from 1 to Max, in a random order.
%! randset(Count, Max, Set) -- Like randseq/3, sorted.
%! maybe -- Succeeds half of the time.
%! maybe(Probability) -- Succeeds with that probability.
%! maybe(K, N) -- Succeeds with the probability K/N.
%! set_random(Option) -- With seed(N), sets the sequence of the random numbers that follow.

retractall(Head) :- '$dynamic'(Head), ( retract((Head :- _)), fail ; true ).

abolish(Indicator) :- indicator_parts(Indicator, Name, Arity), '$abolish'(Name, Arity).
abolish(Name, Arity) :- '$abolish'(Name, Arity).

indicator_parts(Qualified, Name, Arity) :-
    '$unqualified'(Qualified, Indicator),
    (   nonvar(Indicator), Indicator = Named/Arity -> '$unqualified'(Named, Name)
    ;   nonvar(Indicator), Indicator = Name//Own -> '$need_integer'(Own), Arity is Own + 2
    ;   '$wrong'(predicate_indicator, Indicator)
    ).

dynamic(Indicators) :- declare_dynamic(Indicators, plain).

declare_dynamic(Indicators, Kind) :-
    (   Indicators == [] -> true
    ;   nonvar(Indicators), ( Indicators = [First|Rest] ; Indicators = (First, Rest) )
    ->  declare_dynamic(First, Kind), declare_dynamic(Rest, Kind)
    ;   nonvar(Indicators), Indicators = (Inner as Option)
    ->  ( Option == incremental -> declare_dynamic(Inner, Option) ; must_be(nonvar, Option), '$raise'(domain_error(predicate_option, Option)) )
    ;   indicator_parts(Indicators, Name, Arity), functor(Head, Name, Arity), '$dynamic'(Head),
        ( Kind == incremental -> '$incremental'(Head) ; true )
    ).

op(Priority, Type, Names) :-
    need_priority(Priority), need_specifier(Type),
    ( is_list(Names) -> All = Names ; All = [Names] ),
    (   member(Name, All), must_be(atom, Name),
        ( Name == ',' -> '$raise'(permission_error(modify, operator, Name)) ; '$op'(Priority, Type, Name) ), fail
    ;   true
    ).

gensym(Base, Atom) :- atom_concat('$gensym ', Base, Key), flag(Key, Last, Last + 1), N is Last + 1, atom_concat(Base, N, Atom).
reset_gensym(Base) :- atom_concat('$gensym ', Base, Key), set_flag(Key, 0).

flag(Key, Old, New) :- get_flag(Key, Old), ( atom(New) -> Value = New ; Value is New ), set_flag(Key, Value).

% A value set by b_setval/2 hides a value that nb_setval/2 has set earlier under the same name. The backtrackable
% state is [] at first, and then an assoc whose values are held(Value) or `none`.
nb_setval(Name, Value) :- '$set_global'(Name, Value), ( backtrackable(Name, _) -> set_backtrackable(Name, none) ; true ).
b_setval(Name, Value) :- ( atom(Name) -> set_backtrackable(Name, held(Value)) ; '$wrong'(atom, Name) ).
nb_getval(Name, Value) :- b_getval(Name, Value).
b_getval(Name, Value) :- ( backtrackable(Name, Held) -> Value = Held ; '$global'(Name, Value) ).

nb_current(Name, Value) :-
    '$globals'(Lasting), '$backtrackable'(Values), ( Values == [] -> Others = [] ; assoc_to_keys(Values, Others) ),
    append(Lasting, Others, All), sort(All, Names), ( var(Name) -> member(Name, Names), \+ sub_atom(Name, 0, 1, _, $) ; true ),
    ( backtrackable(Name, Held) -> Value = Held ; memberchk(Name, Lasting), '$global'(Name, Value) ).

backtrackable(Name, Value) :- '$backtrackable'(Values), Values \== [], get_assoc(Name, Values, Entry), Entry = held(Value).

set_backtrackable(Name, Entry) :-
    '$backtrackable'(Values), ( Values == [] -> empty_assoc(Old) ; Old = Values ),
    put_assoc(Name, Old, Entry, New), '$set_backtrackable'(New).

random(X) :- X is random_float.

random(Low, High, X) :-
    (   integer(Low), integer(High) -> Last is High - 1, random_between(Low, Last, X)
    ;   must_be(number, Low), must_be(number, High), X is Low + (High - Low) * random_float
    ).

random_between(Low, High, N) :- '$need_integer'(Low), '$need_integer'(High), Low =< High, N is Low + random(High - Low + 1).

random_member(X, List) :- random_select(X, List, _).

random_select(X, List, Rest) :-
    ( var(List), nonvar(Rest) -> '$need_list'(Rest), length([X|Rest], N) ; '$need_list'(List), length(List, N) ),
    N > 0, Index is random(N), nth0(Index, List, X, Rest).

random_permutation(List, Shuffled) :-
    (   is_list(List) -> with_random_keys(List, Pairs), keysort(Pairs, Sorted), pairs_values(Sorted, Shuffled)
    ;   is_list(Shuffled) -> random_permutation(Shuffled, List)
    ;   '$need_list'(List)
    ).

with_random_keys([], []).
with_random_keys([Item|Items], [Key-Item|Pairs]) :- Key is random_float, with_random_keys(Items, Pairs).

randseq(Count, Max, List) :- randset(Count, Max, Set), random_permutation(Set, List).
randset(Count, Max, Set) :- must_be(nonneg, Count), '$need_integer'(Max), Count =< Max, drawn_up_to(Count, Max, [], Set).

% Each integer is taken with the probability that makes all sets equally likely.
drawn_up_to(Count, Max, Higher, Set) :-
    Below is Max - 1,
    (   Count =:= 0 -> Set = Higher
    ;   random(Max) < Count -> Left is Count - 1, drawn_up_to(Left, Below, [Max|Higher], Set)
    ;   drawn_up_to(Count, Below, Higher, Set)
    ).

maybe(K, N) :- must_be(positive_integer, N), must_be(between(0, N), K), random(N) < K.
maybe :- maybe(0.5).
maybe(Probability) :- must_be(between(0.0, 1.0), Probability), random_float < Probability.

% The seed `random` leaves the sequence as it is, so that a run still repeats.
set_random(Option) :-
    (   \+ compound(Option) -> '$wrong'(random_option, Option)
    ;   Option = seed(Seed) -> ( Seed == random -> true ; '$seed'(Seed) )
    ;   '$raise'(domain_error(random_option, Option))
    ).
