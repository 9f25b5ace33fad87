% What the other files share. A name that starts with `$` is internal to the library.

'$raise'(Formal) :- throw(error(Formal, _)).

'$wrong'(_, Culprit) :- var(Culprit), !, '$raise'(instantiation_error).
'$wrong'(Type, Culprit) :- '$raise'(type_error(Type, Culprit)).

'$need_integer'(X) :- ( integer(X) -> true ; '$wrong'(integer, X) ).
'$may_be_integer'(X) :- ( var(X) -> true ; '$need_integer'(X) ).
'$need_natural'(X) :- '$need_integer'(X), ( X >= 0 -> true ; '$raise'(domain_error(not_less_than_zero, X)) ).

'$need_list'(List) :-
    '$skip_list'(List, _, Tail),
    ( Tail == [] -> true ; var(Tail) -> '$raise'(instantiation_error) ; '$wrong'(list, List) ).

'$may_be_list'(List) :-
    '$skip_list'(List, _, Tail),
    ( ( var(Tail) ; Tail == [] ) -> true ; '$wrong'(list, List) ).

'$unqualified'(Term, Plain) :- ( nonvar(Term), Term = _:Inner -> '$unqualified'(Inner, Plain) ; Plain = Term ).

% Two rows of a table with modes, each as Key-Aggregates, and the row that takes their place.
'$combine_rows'(Declaration, Key-Olds, Key-News, Key-Aggregates) :-
    Declaration =.. [_|Modes],
    combine_values(Modes, Olds, News, Aggregates).

combine_values([], [], [], []).
combine_values([Mode|Modes], Olds, News, Aggregates) :-
    ( var(Mode) ; Mode == index ; Mode == (+) ), !,
    combine_values(Modes, Olds, News, Aggregates).
combine_values([Mode|Modes], [Old|Olds], [New|News], [Aggregate|Aggregates]) :-
    '$combine'(Mode, Old, New, Aggregate),
    combine_values(Modes, Olds, News, Aggregates).

'$combine'(first, Old, _, Old).
'$combine'(-, Old, _, Old).
'$combine'(last, _, New, New).
'$combine'(min, Old, New, Best) :- ( Old @< New -> Best = Old ; Best = New ).
'$combine'(max, Old, New, Best) :- ( Old @> New -> Best = Old ; Best = New ).
'$combine'(sum, Old, New, Sum) :- Sum is Old + New.
'$combine'(lattice(Spec), Old, New, Join) :- closure_of(Spec, Name), call(Name, Old, New, Join).
'$combine'(po(Spec), Old, New, Best) :- closure_of(Spec, Name), ( call(Name, Old, New) -> Best = Old ; Best = New ).

closure_of(Spec, Name) :- '$unqualified'(Spec, Plain), ( Plain = Name/_ -> true ; functor(Plain, Name, _) ).

% Binds each variable to a letter that is written without quotes, or to _ if it occurs once.
'$name_variables'(Term) :-
    occurrences(Term, All, []), msort(All, Sorted), clumped(Sorted, Counts), name_singletons(Counts),
    numbervars(Term, 0, _).

occurrences(Term, Variables, Tail) :-
    (   var(Term) -> Variables = [Term|Tail]
    ;   ground(Term) -> Variables = Tail
    ;   Term =.. [_|Arguments], occurrences_in_all(Arguments, Variables, Tail)
    ).

occurrences_in_all([], Tail, Tail).
occurrences_in_all([Term|Terms], Variables, Tail) :- occurrences(Term, Variables, Rest), occurrences_in_all(Terms, Rest, Tail).

name_singletons([]).
name_singletons([Variable-Count|Counts]) :- ( Count =:= 1 -> Variable = '$VAR'('_') ; true ), name_singletons(Counts).

% Calls a predicate that the program may define to change what the library does. It fails if the program has none.
'$hook'(Goal) :- '$kind'(Goal, Kind), ( Kind == static -> true ; Kind == (dynamic) ), call(Goal).

% Runs the goals that bindings have woken, and then goes on where the machine was interrupted.
'$wake'(Goals, Resumption) :- run_ready(Goals), '$resume'(Resumption).

run_ready([]).
run_ready([Goal|Goals]) :- '$resume_goal'(Goal), run_ready(Goals).

% A goal that was suspended is called again. It looks at its variables, and may suspend itself once more.
'$resume_goal'(freeze(X, Goal)) :- freeze(X, Goal).
'$resume_goal'(when(Condition, Goal)) :- when(Condition, Goal).
'$resume_goal'(zcompare(Order, X, Y)) :- zcompare(Order, X, Y).
'$resume_goal'(#=(X, Y)) :- #=(X, Y).
'$resume_goal'(must_be(Type, Term)) :- '$wrong'(Type, Term).

% X \= Y, where the unification wakes goals. In compiled code, it continues in one of two ways.
'$differ'(X, Y) :- \+ X = Y.
'$differ'(X, Y, Then, Else) :- ( '$differ'(X, Y) -> '$resume'(Then) ; '$resume'(Else) ).
