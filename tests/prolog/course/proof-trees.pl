% A meta-interpreter that finds the shallowest proof by iterative deepening and prints its tree.

:- dynamic link/2, route/2, far/2.

link(york, leeds).
link(leeds, derby).
link(derby, york).
link(derby, bath).

% Left recursion makes this loop under ordinary depth-first execution.
route(X, Z) :- route(X, Y), link(Y, Z).
route(X, Y) :- link(X, Y).

far(X, Y) :- route(X, Y), X \== Y, \+ link(X, Y).

prove(true, _, []) :- !.
prove((A, B), Depth, Proofs) :- !,
    prove(A, Depth, As),
    prove(B, Depth, Bs),
    append(As, Bs, Proofs).
prove(\+ Goal, Depth, [absent(Goal)]) :- !,
    \+ prove(Goal, Depth, _).
prove(Goal, _, [builtin(Goal)]) :-
    predicate_property(Goal, built_in), !,
    call(Goal).
prove(Goal, Depth, [node(Goal, Proofs)]) :-
    Depth > 0,
    Below is Depth - 1,
    clause(Goal, Body),
    prove(Body, Below, Proofs).

deepen(Goal, Depth, Proof) :-
    between(1, inf, Depth),
    prove(Goal, Depth, [Proof]),
    !.

show(Indent, Proof) :- tab(Indent), show_node(Proof, Indent).

show_node(builtin(G), _) :- format("~q holds~n", [G]).
show_node(absent(G), _) :- format("~q cannot be proved~n", [G]).
show_node(node(G, []), _) :- !, format("~q is a fact~n", [G]).
show_node(node(G, Proofs), Indent) :-
    format("~q because~n", [G]),
    maplist(show(Indent + 2), Proofs).

explain(Goal, Depth) :- deepen(Goal, Depth, Proof), show(0, Proof).

?- listing(far/2), member(Goal, [route(york, york), far(york, bath)]), explain(Goal, Depth).
