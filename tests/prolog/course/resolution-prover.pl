% Converts propositional formulas to clausal form and proves them by resolution.

:- op(300, fy, ~).
:- op(400, xfy, &).
:- op(500, xfy, v).
:- op(600, xfy, ->>).
:- op(650, xfx, <->).

nnf(A <-> B, F) :- !, nnf((A ->> B) & (B ->> A), F).
nnf(A ->> B, F) :- !, nnf(~A v B, F).
nnf(A & B, F & G) :- !, nnf(A, F), nnf(B, G).
nnf(A v B, F v G) :- !, nnf(A, F), nnf(B, G).
nnf(~ ~A, F) :- !, nnf(A, F).
nnf(~(A & B), F) :- !, nnf(~A v ~B, F).
nnf(~(A v B), F) :- !, nnf(~A & ~B, F).
nnf(~(A ->> B), F) :- !, nnf(A & ~B, F).
nnf(~(A <-> B), F) :- !, nnf(A <-> ~B, F).
nnf(Literal, Literal).

cnf(A & B, Clauses) :- !, cnf(A, As), cnf(B, Bs), union(As, Bs, Clauses).
cnf(A v B, Clauses) :- !,
    cnf(A, As),
    cnf(B, Bs),
    findall(C, ( member(X, As), member(Y, Bs), ord_union(X, Y, C) ), Clauses).
cnf(Literal, [[Literal]]).

trivial(Clause) :- member(~P, Clause), memberchk(P, Clause).

resolvent(Clauses, R) :-
    member(C1, Clauses), select(~P, C1, R1),
    member(C2, Clauses), select(P, C2, R2),
    ord_union(R1, R2, R),
    \+ trivial(R),
    \+ ( member(Old, Clauses), subset(Old, R) ).

refute(Clauses) :- memberchk([], Clauses), !.
refute(Clauses) :-
    setof(R, resolvent(Clauses, R), New),
    format("  derived ~q~n", [New]),
    ord_union(Clauses, New, All),
    refute(All).

prove(Formula, Verdict) :-
    nnf(~Formula, Negated),
    cnf(Negated, Clauses0),
    exclude(trivial, Clauses0, Clauses1),
    sort(Clauses1, Clauses),
    writeq(Formula), nl,
    format("  clauses ~q~n", [Clauses]),
    ( refute(Clauses) -> Verdict = valid ; Verdict = not_valid ).

?- member(F, [(p ->> q) & (q ->> r) ->> p ->> r, ~(p & q) <-> ~p v ~q, ((p ->> q) ->> p) ->> p, (p ->> q) ->> (q ->> p)]), prove(F, Verdict).
