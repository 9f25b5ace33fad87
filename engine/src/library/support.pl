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
'$name_variables'(Term) :- numbervars(Term, 0, _, [singletons(true), attvar(bind)]).

% Calls a predicate that the program may define to change what the library does. It fails if the program has none.
'$hook'(Goal) :- '$is_hooked'(Goal), call(Goal).

'$is_hooked'(Goal) :- '$kind'(Goal, Kind), ( Kind == static -> true ; Kind == (dynamic) ).

% What the library has kept under a name with '$set_global'/2. At first that is [].
'$state'(Name, Value) :- '$globals'(Names), ( memberchk(Name, Names) -> '$global'(Name, Value) ; Value = [] ).

% Checks a list of options. Known has Name-Type for each that is implemented; any other is outside Domain. Given has
% each as Name(Value), with the last first, because the last of several counts.
'$options'(Options, Domain, Known, Given) :- '$need_list'(Options), checked_options(Options, Domain, Known, [], Given).

checked_options([], _, _, Given, Given).
checked_options([Option|Options], Domain, Known, Earlier, Given) :-
    (   \+ callable(Option) -> '$wrong'(option, Option)
    ;   ( Option = (Name = Value) -> must_be(atom, Name) ; atom(Option) -> Name = Option, Value = true ; Option =.. [Name, Value] ),
        memberchk(Name-Type, Known), option_value(Type, Name, Value, Plain)
    ->  Checked =.. [Name, Plain]
    ;   '$raise'(domain_error(Domain, Option))
    ),
    checked_options(Options, Domain, Known, [Checked|Earlier], Given).

% The type only(Values) is for an option of which SWI-Prolog has further values.
option_value(boolean, _, Value, Truth) :- !, '$boolean'(Value, Truth).
option_value(only(Values), _, Value, Value) :- !, must_be(nonvar, Value), memberchk(Value, Values).
option_value(oneof(Values), Name, Value, Value) :- !,
    must_be(atom, Value), ( memberchk(Value, Values) -> true ; '$raise'(domain_error(Name, Value)) ).
option_value(Type, _, Value, Value) :- must_be(Type, Value).

'$boolean'(Value, Truth) :-
    ( atom(Value), memberchk(Value-Found, [true-true, on-true, false-false, off-false]) -> Truth = Found ; '$wrong'(bool, Value) ).

% Option is among those that '$options'/4 has given, or else its value is Default.
'$option'(Given, Option, Default) :-
    functor(Option, Name, 1), functor(Found, Name, 1), ( memberchk(Found, Given) -> Option = Found ; arg(1, Option, Default) ).

% Reads a term from text(Text) or from the `input`, with the options of read_term/2.
'$read_term'(Source, Term, Options) :-
    '$options'(Options, read_option, [variable_names-any, variables-any, singletons-any, module-atom, syntax_errors-only([error]),
        double_quotes-oneof([codes, chars, atom, string])], Given),
    '$option'(Given, double_quotes(Quotes), _),
    ( Source = text(Text) -> '$parse'(Text, Read, Names, Quotes) ; '$await_term', '$read'(Read, Names, Quotes) ),
    '$option'(Given, variable_names(Names), _),
    ( memberchk(variables(Variables), Given) -> term_variables(Read, Variables) ; true ),
    ( memberchk(singletons(Single), Given) -> term_singletons(Read, Once), names_among(Names, Once, Single) ; true ),
    Term = Read.

names_among([], _, []).
names_among([Name=Variable|Names], Variables, Found) :-
    ( member(Other, Variables), Other == Variable -> Found = [Name=Variable|Rest] ; Found = Rest ), names_among(Names, Variables, Rest).

% Runs the goals that bindings have woken, and then goes on where the machine was interrupted.
'$wake'(Goals, Resumption) :- run_ready(Goals), '$resume'(Resumption).

run_ready([]).
run_ready([Goal|Goals]) :- '$resume_goal'(Goal), run_ready(Goals).

% A goal that was suspended is called again. It looks at its variables, and may suspend itself once more.
'$resume_goal'(freeze(X, Goal)) :- freeze(X, Goal).
'$resume_goal'(when(Condition, Goal)) :- when(Condition, Goal).
'$resume_goal'(zcompare(Order, X, Y)) :- zcompare(Order, X, Y).
'$resume_goal'(#=(X, Y)) :- #=(X, Y).
'$resume_goal'('$clean_up'(Handler, Reason)) :- '$clean_up'(Handler, Reason).
'$resume_goal'(must_be(Type, Term)) :- throw(error(type_error(Type, Term), context(_, constrained))).

'$need_finite_domains'(List) :-
    ( '$fd_finite'(List) -> true ; throw(error(instantiation_error, context(_, infinite_domain))) ).

% X \= Y, where the unification wakes goals. In compiled code, it continues in one of two ways.
'$differ'(X, Y) :- \+ X = Y.
'$differ'(X, Y, Then, Else) :- ( '$differ'(X, Y) -> '$resume'(Then) ; '$resume'(Else) ).

% What the handler of a guard does when its goal has ended. An exception wins over one that its cleanup throws.
'$clean_up'(cleanup(Wanted, Cleanup), Reason) :-
    ( Wanted = Reason -> ( compound(Reason) -> ignore(catch(Cleanup, _, true)) ; ignore(Cleanup) ) ; true ).
'$clean_up'(since(Start), Reason) :- ( ( Reason = fail ; Reason = exception(_) ) -> '$report_inferences'(since(Start)) ; true ).
'$clean_up'(limited(Outer), Reason) :- ( ( Reason = fail ; Reason = exception(_) ) -> '$set_inference_limit'(Outer) ; true ).

'$guard_failed'(Handler) :- '$clean_up'(Handler, fail), fail.
'$guard_thrown'(Handler, Reason, Ball, Place) :- '$clean_up'(Handler, Reason), '$throw_again'(Ball, Place).
