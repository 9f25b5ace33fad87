% Clauses laid out as a programmer would write them.

%% output
%! listing(Predicate) -- Writes the clauses of a predicate, given as Name or Name/Arity.
%! listing -- Writes the whole program.
%! portray_clause(Clause) -- Writes Clause so that it could be read back, with one goal on each line.
%! portray_clause(Stream, Clause)

listing :- list_all(_).

listing(Qualified) :-
    '$unqualified'(Qualified, Spec),
    (   var(Spec) -> '$raise'(instantiation_error)
    ;   is_list(Spec) -> ( member(One, Spec), listing(One), fail ; true )
    ;   Spec = Name//Own -> Arity is Own + 2, list_all(Name/Arity)
    ;   atom(Spec) -> list_all(Spec/_)
    ;   list_all(Spec)
    ).

list_all(Name/Arity) :-
    current_predicate(Name/Arity), functor(Head, Name, Arity),
    ( '$kind'(Head, dynamic) -> format(':- dynamic ~q.~n~n', [Name/Arity]) ; true ),
    '$written'(Head, Written),
    ( listed_clause(Head, Written, Clause), portray_clause(Clause), fail ; nl ),
    fail.
list_all(_).

listed_clause(Head, _, Rule) :- '$matching_rules'(Head, Rules), Rules \== [], !, member(Rule-Names, Rules), bind_names(Names).
listed_clause(Head, Written, (Head :- Body)) :- clause(Head, Body), restore_names((Head :- Body), Written).

% A clause of the text keeps the names of its variables.
restore_names(Clause, Written) :-
    member(Source-Names, Written), Source =@= Clause, !,
    Source = Clause, bind_names(Names).
restore_names(_, _).

bind_names([]).
bind_names([Name-'$VAR'(Name)|Names]) :- bind_names(Names).

portray_clause(Stream, Clause) :- flush_output(Stream), portray_clause(Clause).
portray_clause(Clause) :- copy_term_nat(Clause, Copy), \+ \+ ( '$name_variables'(Copy), lay_clause(Copy), write('.\n') ).

lay_clause((Head :- true)) :- !, lay_term(Head, 1199).
lay_clause((Head :- Body)) :- !, lay_term(Head, 1199), write(' :-'), new_line(4), lay_body(Body, 4).
lay_clause((Head --> Body)) :- !, lay_term(Head, 1199), write(' -->'), new_line(4), lay_body(Body, 4).
lay_clause((Left => Body)) :- !, lay_guarded(Left), write(' =>'), new_line(4), lay_body(Body, 4).
lay_clause((:- Body)) :- !, write(':- '), lay_body(Body, 3).
lay_clause(Fact) :- lay_term(Fact, 1199).

lay_guarded(Left) :- ( Left = (First, Rest) -> lay_term(First, 999), write(', '), lay_guarded(Rest) ; lay_term(Left, 999) ).

lay_term(Term, Priority) :- '$write'(Term, [quoted, numbervars, spaced], Priority, []).

new_line(Column) :- nl, tab(Column).

% Goals, of which the first starts at the present column and the others at the given one.
lay_body((First, Rest), Column) :- !, lay_body(First, Column), write(','), new_line(Column), lay_body(Rest, Column).
lay_body(Goal, Column) :- is_branching(Goal), !, write('(   '), lay_branches(Goal, Column), new_line(Column), write(')').
lay_body(\+ Goal, Column) :- !, write('\\+ '), Inner is Column + 3, lay_argument(Goal, Inner, 900).
lay_body(Goal, Column) :- compound(Goal), '$goal_arguments'(Goal, Goals), member(Inner, Goals), is_spread(Inner), !,
    Goal =.. [Name, First|Others], writeq(Name), write('('), atom_length(Name, Length), Within is Column + Length + 1,
    lay_argument(First, Within, 999),
    ( member(Other, Others), write(','), new_line(Within), lay_argument(Other, Within, 999), fail ; write(')') ).
lay_body(Goal, _) :- lay_term(Goal, 999).

is_branching((_ ; _)).
is_branching((_ -> _)).
is_branching((_ *-> _)).

is_spread(Goal) :- ( Goal = (_, _) -> true ; is_branching(Goal) ).

lay_argument((First, Rest), Column, _) :- !,
    write('( '), Inner is Column + 2, lay_body((First, Rest), Inner), new_line(Column), write(')').
lay_argument(Goal, Column, Priority) :- ( is_branching(Goal) -> lay_body(Goal, Column) ; lay_term(Goal, Priority) ).

lay_branches((Left ; Right), Column) :- !, lay_branch(Left, Column), new_line(Column), write(';   '), lay_branches(Right, Column).
lay_branches(Goal, Column) :- lay_branch(Goal, Column).

lay_branch(Goal, Column) :-
    Inner is Column + 4,
    (   Goal = (If -> Then) -> lay_body(If, Inner), new_line(Column), write('->  '), lay_body(Then, Inner)
    ;   Goal = (If *-> Then) -> lay_body(If, Inner), new_line(Column), write('*-> '), lay_body(Then, Inner)
    ;   lay_body(Goal, Inner)
    ).
