% What the goals of constraints.txt call, and how each of them is run and shown.

:- use_module(library(clpfd)).

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

% Each of these has a goal that must see what a binding has woken, without a call in between.
after_head(1, Y, Z) :- Z is Y * 2.
after_unification(X, Y, Z) :- X = 1, Z is Y * 2.
after_is(X, Y, Z) :- X is 3 - 2, ( var(Y) -> Z = unbound ; Z = Y ).
after_fact(X, Y, Z) :- one(X), Z is Y * 2.
after_arg(X, Y, Z) :- arg(1, f(1), X), Z is Y * 2.
before_cut(1, Y, first) :- Y > 0, !.
before_cut(_, _, second).
in_condition(X, Y, Z) :- ( X = 1, Y > 1 -> Z = then ; Z = else ).
in_negation(X, Z) :- ( \+ X = 1 -> Z = refused ; Z = allowed ).
in_difference(X, Kept, Z) :- ( X \= 1 -> Z = refused(Kept) ; Z = allowed(Kept) ).
in_structure(f(1, g(Y), [Y|T]), T).
one(1).

:- dynamic stored/1.
stored(1).
stored(2).

% A stream that is made as far as it is read.
numbers(N, Stream) :- freeze(Stream, ( Stream = [N|Rest], M is N + 1, numbers(M, Rest) )).
total(0, _, Sum, Sum) :- !.
total(N, [X|Xs], Sum0, Sum) :- M is N - 1, Sum1 is Sum0 + X, total(M, Xs, Sum1, Sum).

% Makes enough garbage for several collections.
garbage :- numlist(1, 60000, List), foldl([X, A, [X|A]]>>true, List, [], _).

:- table tabled/1, constrains/1.
tabled(1).
constrains(X) :- X #> 0.

% The constraints are sorted, because their order depends on the ages of the variables.
show(Goal) :-
    term_variables(Goal, Variables),
    with_output_to(string(Output), catch(findall(Text, (limit(12, Goal), text(Variables, Text)), Result), Ball, formal(Ball, Result))),
    write(Result), write(' '), writeq(Output), nl.

text(Variables, Text) :-
    copy_term(Variables, Copy, Goals), numbervars(Copy, 0, _),
    term_variables(Goals, Hidden), maplist(=('$VAR'('_')), Hidden), msort(Goals, Sorted),
    format(atom(Text), '~q', [Copy-Sorted]).

formal(Ball, Text) :-
    ( Ball = error(Formal, _) -> true ; Formal = Ball ),
    ( Formal = type_error(free_of_attvar, _) -> Text = free_of_attvar ; copy_term_nat(Formal, Copy), text(Copy, Text) ).
