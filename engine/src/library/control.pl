% Control and errors.

%% pure
%! true -- Succeeds.
%! otherwise
%! fail -- Fails.
%! false
%! undefined -- Is neither true nor false.
%! \+(0:Goal) -- Goal cannot be proved.
%! not(0:Goal)
%! tnot(0:Goal)
%! call(0:Goal) -- Calls Goal, with any further arguments added to it.
%! apply(?:Goal, Arguments) -- Calls Goal with a list of further arguments.
%! ^(Variables, 0:Goal) -- Calls Goal. In bagof/3 and setof/3, the solutions are not grouped by Variables.
%! repeat -- Succeeds again each time that the search comes back to it.
%! time(0:Goal) -- Calls Goal. There is no clock, so it reports nothing.
%! is_of_type(Type, Term) -- Term has the type.
%! must_be(Type, Term) -- Raises an error unless Term has the type.

otherwise.

apply(Closure, Arguments) :- '$need_list'(Arguments), Goal =.. [call, Closure|Arguments], call(Goal).

_ ^ Goal :- call(Goal).

repeat.
repeat :- repeat.

time(Goal) :- call(Goal).

is_of_type(Type, X) :- ( var(Type) -> '$raise'(instantiation_error) ; of_type(Type, X) -> true ).

of_type(any, _) :- !.
of_type(atom, X) :- !, atom(X).
of_type(atomic, X) :- !, atomic(X).
of_type(callable, X) :- !, callable(X).
of_type(var, X) :- !, var(X).
of_type(nonvar, X) :- !, nonvar(X).
of_type(compound, X) :- !, compound(X).
of_type(number, X) :- !, number(X).
of_type(integer, X) :- !, integer(X).
of_type(float, X) :- !, float(X).
of_type(string, X) :- !, string(X).
of_type(ground, X) :- !, ground(X).
of_type(nonneg, X) :- !, integer(X), X >= 0.
of_type(positive_integer, X) :- !, integer(X), X > 0.
of_type(negative_integer, X) :- !, integer(X), X < 0.
of_type(boolean, X) :- !, ( X == true ; X == false ).
of_type(pair, X) :- !, nonvar(X), X = _-_.
of_type(list, X) :- !, is_list(X).
of_type(list(Type), X) :- !, is_list(X), \+ ( member(Item, X), \+ of_type(Type, Item) ).
of_type(oneof(Values), X) :- !, nonvar(X), memberchk(X, Values).
of_type(between(Low, High), X) :- !, ( integer(Low), integer(High) -> integer(X) ; number(X) ), X >= Low, X =< High.
of_type(Type, _) :- '$raise'(existence_error(type, Type)).

must_be(Type, X) :- ( is_of_type(Type, X) -> true ; not_of_type(Type, X) ).

not_of_type(var, X) :- !, '$raise'(uninstantiation_error(X)).
not_of_type(ground, _) :- !, '$raise'(instantiation_error).
not_of_type(list, X) :- !, '$need_list'(X).
not_of_type(list(Type), X) :- !, '$need_list'(X), member(Item, X), must_be(Type, Item), fail.
not_of_type(Type, X) :- '$wrong'(Type, X).

%% control
%! once(0:Goal) -- The first solution of Goal.
%! ignore(0:Goal) -- The first solution of Goal; succeeds even if there is none.
%! forall(0:Condition, 0:Action) -- Action holds for every solution of Condition.
%! catch(0:Goal, Catcher, 0:Recovery) -- Calls Goal; if it throws a term that unifies with Catcher, calls Recovery.
%! throw(Ball) -- Leaves every goal up to the catch/3 that takes Ball.
%! setup_call_cleanup(0:Setup, 0:Goal, 0:Cleanup) -- Calls Setup and Goal, and then Cleanup, whether Goal succeeds, fails or throws.
%! call_cleanup(0:Goal, 0:Cleanup)
%! limit(Count, 0:Goal) -- At most Count solutions of Goal.
%! offset(Count, 0:Goal) -- The solutions of Goal after the first Count.
%! call_nth(0:Goal, N) -- Goal has its Nth solution.
%! distinct(0:Goal) -- The solutions of Goal, each once.
%! distinct(Witness, 0:Goal) -- The solutions of Goal that give Witness a new value.
%! call_with_depth_limit(0:Goal, Limit, Result) -- Calls Goal no deeper than Limit. Result is the depth reached, or depth_limit_exceeded.
%! assertion(0:Goal) -- Raises an error unless Goal can be proved.
%! halt -- Ends the run.
%! halt(Status)
%! type_error(Type, Culprit) -- Raises that error.
%! domain_error(Domain, Culprit)
%! existence_error(Kind, Culprit)
%! permission_error(Action, Kind, Culprit)
%! instantiation_error(Term)
%! trace -- Does nothing: the tree shows what a tracer would.
%! notrace
%! nodebug
%! style_check(Check) -- Does nothing.

once(Goal) :- call(Goal), !.

ignore(Goal) :- call(Goal), !.
ignore(_).

forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).

% The machine does not report a cut to a goal. So the cleanup runs at the first solution, and does not wait
% for the others.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup), counter(Ends),
    (   '$level'(Before), catch(Goal, Ball, true), '$level'(After), clean_up(Ends, Cleanup),
        ( nonvar(Ball) -> throw(Ball) ; After == Before -> ! ; true )
    ;   clean_up(Ends, Cleanup), fail
    ).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

clean_up(Ends, Cleanup) :- '$count'(Ends, N), ( N =:= 1 -> ignore(Cleanup) ; true ).

limit(Count, Goal) :- Count == infinite, !, call(Goal).
limit(Count, Goal) :-
    Count > 0, counter(Counter),
    call(Goal), '$count'(Counter, N),
    ( N =:= Count -> ! ; true ).

offset(Count, Goal) :-
    ( Count < 0 -> '$raise'(domain_error(not_less_than_zero, Count)) ; true ), counter(Counter),
    call(Goal), '$count'(Counter, N),
    N > Count.

call_nth(Goal, Nth) :- var(Nth), !, counter(Counter), call(Goal), '$count'(Counter, Nth).
call_nth(Goal, Nth) :-
    '$need_integer'(Nth), ( Nth < 1 -> '$raise'(domain_error(not_less_than_one, Nth)) ; true ), counter(Counter),
    call(Goal), '$count'(Counter, Nth), !.

counter(count(0)).

distinct(Goal) :- distinct(Goal, Goal).
distinct(Witness, Goal) :- '$new_set'(Set), call(Goal), '$add_new'(Set, Witness).

% The deepest level is kept in a counter, because backtracking must not lower it.
call_with_depth_limit(Goal, Limit, Result) :-
    '$need_integer'(Limit), counter(Deepest),
    (   bounded_call(Goal, 1, Limit, Deepest),
        Deepest = count(Depth),
        Result is max(1, Depth)
    ;   Deepest = count(Depth), Depth > Limit,
        Result = depth_limit_exceeded
    ).

bounded_call(Goal, Depth, Limit, Deepest) :-
    ( var(Goal) -> '$raise'(instantiation_error) ; '$body'(Goal, Body) ),
    '$level'(Level), bounded(Body, Level, Depth, Limit, Deepest).

bounded(!, Level, _, _, _) :- !, '$cut'(Level).
bounded((A, B), Level, Depth, Limit, Deepest) :- !,
    bounded(A, Level, Depth, Limit, Deepest), bounded(B, Level, Depth, Limit, Deepest).
bounded((If -> Then ; Else), Level, Depth, Limit, Deepest) :- !,
    (   bounded_call(If, Depth, Limit, Deepest) -> bounded(Then, Level, Depth, Limit, Deepest)
    ;   bounded(Else, Level, Depth, Limit, Deepest)
    ).
bounded((If *-> Then ; Else), _, _, _, _) :- !, call((If *-> Then ; Else)).
bounded((A ; B), Level, Depth, Limit, Deepest) :- !,
    ( bounded(A, Level, Depth, Limit, Deepest) ; bounded(B, Level, Depth, Limit, Deepest) ).
bounded((If -> Then), Level, Depth, Limit, Deepest) :- !, bounded((If -> Then ; fail), Level, Depth, Limit, Deepest).
bounded(\+ Goal, _, Depth, Limit, Deepest) :- !, \+ bounded_call(Goal, Depth, Limit, Deepest).
bounded(Goal, _, Depth, Limit, Deepest) :- compound(Goal), Goal =.. [call, Closure|Extra], callable(Closure), !,
    Closure =.. Parts, append(Parts, Extra, All), Whole =.. All,
    bounded_call(Whole, Depth, Limit, Deepest).
bounded(Goal, _, Depth, Limit, Deepest) :-
    ( Deepest = count(Known), Depth > Known -> '$count'(Deepest, _) ; true ),
    Depth =< Limit,
    (   '$kind'(Goal, Kind), ( Kind == static ; Kind == (dynamic) )
    ->  Below is Depth + 1,
        '$level'(Level), clause(Goal, Body),
        ( Body == true -> true ; bounded(Body, Level, Below, Limit, Deepest) )
    ;   call(Goal)
    ).

assertion(Goal) :- ( \+ \+ catch(Goal, _, fail) -> true ; '$raise'(assertion_failed(user:Goal)) ).

type_error(Type, Culprit) :- '$raise'(type_error(Type, Culprit)).
domain_error(Domain, Culprit) :- '$raise'(domain_error(Domain, Culprit)).
existence_error(Kind, Culprit) :- '$raise'(existence_error(Kind, Culprit)).
permission_error(Action, Kind, Culprit) :- '$raise'(permission_error(Action, Kind, Culprit)).
instantiation_error(_) :- '$raise'(instantiation_error).

trace.
notrace.
nodebug.
style_check(_).
