% Control.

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
%! ^(Variables, 0:Goal) -- Calls Goal. In bagof/3 and setof/3, the answers are not grouped by Variables.
%! repeat -- Succeeds again each time that the search comes back to it.
%! sleep(Seconds) -- Succeeds immediately, because a program has no clock.

otherwise.

apply(Closure, Arguments) :- '$need_list'(Arguments), Goal =.. [call, Closure|Arguments], call(Goal).

_ ^ Goal :- call(Goal).

repeat.
repeat :- repeat.

sleep(Seconds) :- ( number(Seconds) -> true ; '$wrong'(float, Seconds) ).

%% control
%! once(0:Goal) -- The first answer of Goal.
%! ignore(0:Goal) -- The first answer of Goal; succeeds even if Goal has no answer.
%! forall(0:Condition, 0:Action) -- Action holds for every answer of Condition.
%! catch(0:Goal, Catcher, 0:Recovery) -- Calls Goal; if it throws a term that unifies with Catcher, calls Recovery.
%! catch_with_backtrace(0:Goal, Catcher, 0:Recovery)
%! throw(Ball) -- Raises the exception Ball, which goes to the nearest catch/3 that matches it.
%! setup_call_cleanup(0:Setup, 0:Goal, 0:Cleanup) -- Calls Setup and Goal. Calls Cleanup when Goal has its last answer, fails, throws or is cut.
%! call_cleanup(0:Goal, 0:Cleanup)
%! setup_call_catcher_cleanup(0:Setup, 0:Goal, Reason, 0:Cleanup) -- The same, if Reason unifies with exit, fail, !, exception(Ball) or external_exception(Ball).
%! limit(Count, 0:Goal) -- At most Count answers of Goal.
%! offset(Count, 0:Goal) -- The answers of Goal after the first Count.
%! call_nth(0:Goal, N) -- Goal has its Nth answer.
%! distinct(0:Goal) -- The answers of Goal, each once.
%! distinct(Witness, 0:Goal) -- The answers of Goal that give Witness a new value.
%! call_with_depth_limit(0:Goal, Limit, Result) -- Calls Goal no deeper than Limit. Result is the depth reached, or depth_limit_exceeded.
%! halt -- Ends the run.
%! halt(Status)
%! trace -- Does nothing: the tree shows what a tracer would show.
%! notrace
%! debug
%! nodebug
%! spy(Predicate)
%! nospy(Predicate)
%! style_check(Check) -- Checks its argument. Only a directive can switch a warning off.
%! garbage_collect -- Does nothing: garbage is collected automatically.

once(Goal) :- call(Goal), !.

ignore(Goal) :- call(Goal), !.
ignore(_).

catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).

setup_call_cleanup(Setup, Goal, Cleanup) :- setup_call_catcher_cleanup(Setup, Goal, _, Cleanup).
call_cleanup(Goal, Cleanup) :- setup_call_catcher_cleanup(true, Goal, _, Cleanup).

% The flag of a guard stays unbound if its goal leaves no choice point.
setup_call_catcher_cleanup(Setup, Goal, Reason, Cleanup) :-
    once(Setup), ( callable(Cleanup) -> true ; '$wrong'(callable, Cleanup) ),
    Handler = cleanup(Reason, Cleanup), '$guard'(Handler, Flag), call(Goal), '$leave_guard'(Flag),
    ( var(Flag) -> '$clean_up'(Handler, exit) ; true ).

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

trace.
notrace.
debug.
nodebug.
spy(_).
nospy(_).
garbage_collect.

style_check(Check) :-
    (   is_list(Check) -> ( member(One, Check), style_check(One), fail ; true )
    ;   nonvar(Check), ( Check = +Name ; Check = -Name )
    ->  (   memberchk(Name, [singleton, discontiguous, no_effect, var_branches, charset]) -> true
        ;   '$raise'(domain_error(style_name, Name))
        )
    ;   '$wrong'('+|-|?(Flag)', Check)
    ).
