% Goals that wait.

%% constraint
%! freeze(X, 0:Goal) -- Calls Goal as soon as X is bound.
%! when(Condition, 0:Goal) -- Calls Goal as soon as Condition holds. It is made of nonvar(X), ground(X), ?=(X, Y), commas and semicolons.

freeze(X, Goal) :- ( var(X) -> '$suspend'([X], freeze(X, Goal)) ; call(Goal) ).

when(Condition, Goal) :-
    need_when_condition(Condition, Condition),
    ( awaits(Condition, Variables) -> '$suspend'(Variables, when(Condition, Goal)) ; call(Goal) ).

% One step of Prolog's tree. The Child is call(Goal) if the goal can run now. Otherwise the goal is suspended.
'$unfold_waiting'(Waiting, Child) :- ( is_due(Waiting, Goal) -> Child = call(Goal) ; '$resume_goal'(Waiting), Child = waits ).

is_due(freeze(X, Goal), Goal) :- nonvar(X).
is_due(when(Condition, Goal), Goal) :- need_when_condition(Condition, Condition), ( awaits(Condition, _) -> fail ; true ).

need_when_condition(Condition, Whole) :-
    (   var(Condition) -> '$raise'(instantiation_error)
    ;   ( Condition = (A, B) ; Condition = (A ; B) ) -> need_when_condition(A, Whole), need_when_condition(B, Whole)
    ;   ( Condition = nonvar(_) ; Condition = ground(_) ; Condition = ?=(_, _) ) -> true
    ;   '$raise'(domain_error(when_condition, Whole))
    ).

% The condition does not hold, and cannot hold before one of the variables is bound.
awaits(nonvar(X), [X]) :- var(X).
awaits(ground(Term), [X]) :- term_variables(Term, [X|_]).
awaits(?=(X, Y), Variables) :- unifiable(X, Y, [Binding|Bindings]), term_variables([Binding|Bindings], Variables).
awaits((A, B), Variables) :- ( awaits(A, Variables) -> true ; awaits(B, Variables) ).
awaits((A ; B), Variables) :- awaits(A, First), awaits(B, Second), append(First, Second, Variables).

%% pure
%! unifiable(X, Y, Bindings) -- X and Y unify by these bindings. It binds nothing, and wakes no goal.
%! copy_term_nat(Term, Copy) -- Like copy_term/2, but no goal or constraint waits on the variables of Copy.

%% control
%! frozen(Term, Goal) -- Goal is the conjunction of all goals and constraints that wait on the variables of Term.
%! copy_term(Term, Copy, Goals) -- Like copy_term_nat/2. Calling Goals would make the same things wait on Copy.
%! attvar(X) -- X is a variable on which a goal or a constraint waits.

frozen(Term, Goal) :- qualified_residual(Term, Goals), conjunction_of_residual(Goals, Goal).

conjunction_of_residual([], true).
conjunction_of_residual([First|Goals], Goal) :-
    ( Goals == [] -> Goal = First ; Goal = (First, Rest), conjunction_of_residual(Goals, Rest) ).

copy_term(Term, Copy, Goals) :- qualified_residual(Term, Own), copy_term_nat(Term-Own, Copy-Goals).

% SWI-Prolog names the modules in these goals.
qualified_residual(Term, Goals) :- '$residual'(Term, Plain), qualify_residual(Plain, Goals).

qualify_residual([], []).
qualify_residual([Plain|Plains], [Goal|Goals]) :-
    (   Plain = freeze(X, Inner) -> Goal = freeze(X, user:Inner)
    ;   Plain = when(Condition, Inner) -> Goal = when(Condition, user:Inner)
    ;   Plain = dif(_, _) -> Goal = Plain
    ;   Goal = clpfd:Plain
    ),
    qualify_residual(Plains, Goals).
