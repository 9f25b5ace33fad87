% Undefined answers, and incremental tables.

%% control
%! call_delays(0:Goal, Condition) -- Calls Goal. Condition is true for a true answer, and otherwise has the undefined goals that the answer depends on.
%! call_residual_program(0:Goal, Clauses) -- Calls Goal. Clauses is the part of the program that leaves the answer undefined, and [] for a true answer.

call_delays(Goal, Condition) :- '$level'(Level), call(Goal), '$delayed_goals'(Level, Goals), residual_join(Goals, ',', Condition).

% Two tables may have the same answer, and then give the same clause.
call_residual_program(Goal, Clauses) :-
    '$level'(Level), call(Goal), '$residual_program'(Level, Rules), residual_clauses(Rules, All),
    list_to_set(All, Distinct), Clauses = Distinct.

residual_clauses([], []).
residual_clauses([Head-Lists|Rules], [(Head :- Body)|Clauses]) :-
    list_to_set(Lists, Distinct), residual_bodies(Distinct, Bodies), residual_join(Bodies, ;, Body),
    residual_clauses(Rules, Clauses).

residual_bodies([], []).
residual_bodies([Goals|Lists], [Body|Bodies]) :- residual_join(Goals, ',', Body), residual_bodies(Lists, Bodies).

residual_join([], _, true).
residual_join([Goal|Goals], Operator, Whole) :-
    ( Goals == [] -> Whole = Goal ; Joined =.. [Operator, Goal, Rest], residual_join(Goals, Operator, Rest), Whole = Joined ).

%% change
%! dynamic(Indicators, Options) -- Declares dynamic predicates. With the option incremental(true), incremental tables follow their changes.

dynamic(Indicators, Options) :-
    '$need_list'(Options),
    (   member(Option, Options), Option \== incremental(true), Option \== incremental(false)
    ->  ( ground(Option) -> '$raise'(domain_error(dynamic_option, Option)) ; '$raise'(instantiation_error) )
    ;   memberchk(incremental(true), Options) -> dynamic(Indicators as incremental)
    ;   dynamic(Indicators)
    ).
