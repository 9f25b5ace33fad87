% What the goals of library.txt call, and how each of them is run and shown.

:- use_module(library(dcg/basics)).

colour(red).
colour(green).

count_down(0).
count_down(N) :- N > 0, succ(M, N), count_down(M).

greeting --> [hello], ( [world] ; [there] ).
twice(X) --> [X, X].

term_expansion(double(X), [X, X]).
term_expansion(dropped, []).
term_expansion(rule, (greeting --> [hi])).
goal_expansion(old(X), new(X)).
goal_expansion(traced(X), (nl, traced(X))).

portray(secret(_)) :- write(hidden).

:- multifile prolog:message//1, message_hook/3.
prolog:message(own_message(N)) --> ['number ~w'-[N], nl, end].
message_hook(Term, hooked, Lines) :- writeq(Term-Lines).

guarded(X) :- setup_call_cleanup(write(s), member(X, [1, 2]), write(c)).
cut_after(X, Y) :- Z = f(X), guarded(X), write(a), !, write(Z), Y = Z.
condition_of(X) :- Z = g(X), ( guarded(X), X > 0 -> write(Z) ; write(none) ), write(Z).
negation_of :- ( \+ guarded(_) -> write(no) ; write(yes) ).
nested_cleanups(X) :- call_cleanup(guarded(X), write(outer)), call_cleanup(member(_, [1, 2]), write(last)), !.

by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).
by_nothing(_, _, _) :- fail.

raised(Goal, Formal) :- catch(Goal, error(Formal, _), true).

show(Goal) :-
    term_variables(Goal, Variables),
    with_output_to(string(Output), catch(findall(Variables, limit(7, Goal), Result), Ball, formal(Ball, Result))),
    \+ \+ ( numbervars(Result, 0, _), writeq(Result), write(' '), writeq(Output), nl ).

formal(Ball, thrown(Formal)) :- ( Ball = error(Formal, _) -> true ; Formal = Ball ).
