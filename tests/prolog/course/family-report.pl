% A family database queried with setof and bagof and printed as a table.

person(edith, f, 1938).
person(frank, m, 1935).
person(grace, f, 1961).
person(henry, m, 1964).
person(iris, f, 1988).
person(jack, m, 1991).
person(kate, f, 1995).

parent(edith, grace).   parent(frank, grace).
parent(edith, henry).   parent(frank, henry).
parent(grace, iris).    parent(grace, jack).
parent(henry, kate).

sibling(A, B) :- parent(P, A), parent(P, B), A \= B.

cousin(A, B) :- parent(P, A), sibling(P, Q), parent(Q, B).

cousins(A, Cousins) :- setof(B, cousin(A, B), Cousins).

ancestor(A, D) :- parent(A, D).
ancestor(A, D) :- parent(A, C), ancestor(C, D).

capitalised(Atom, Name) :-
    sub_atom(Atom, 0, 1, After, First),
    sub_atom(Atom, 1, After, 0, Rest),
    upcase_atom(First, Upper),
    atom_concat(Upper, Rest, Name).

line(Cells) :- format("~w~t~8|~t~w~t~5+~t~w~6+~t~w~13+  ~w~n", Cells).

report :-
    line(['Name', 'Sex', 'Born', 'Descendants', 'Children']),
    format("~`-t~46|~n"),
    setof(Year-P, Sex^person(P, Sex, Year), People),
    forall(member(_-P, People), report(P)),
    aggregate_all(min(Y, Who), person(Who, _, Y), min(_, Eldest)),
    format("Eldest: ~w~n", [Eldest]),
    forall(aggregate(r(sum(B), count), N^person(N, S, B), r(Sum, Count)),
           ( Mean is Sum / Count, format("Mean year (~w): ~2f~n", [S, Mean]) )).

report(P) :-
    person(P, Sex, Year),
    capitalised(P, Name),
    aggregate_all(count, ancestor(P, _), Descendants),
    (   bagof(C, parent(P, C), Children)
    ->  atomic_list_concat(Children, ', ', Text)
    ;   Text = none
    ),
    line([Name, Sex, Year, Descendants, Text]).

?- report, cousins(Person, Cousins).
