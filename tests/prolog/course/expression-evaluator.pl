% Parses arithmetic expressions into trees and evaluates them in an environment.

expr(E) --> term(T), more_terms(T, E).

more_terms(L, E) --> ['+'], !, term(R), more_terms(add(L, R), E).
more_terms(L, E) --> ['-'], !, term(R), more_terms(sub(L, R), E).
more_terms(E, E) --> [].

term(T) --> factor(F), more_factors(F, T).

more_factors(L, T) --> ['*'], !, factor(R), more_factors(mul(L, R), T).
more_factors(L, T) --> ['/'], !, factor(R), more_factors(quot(L, R), T).
more_factors(T, T) --> [].

factor(sub(num(0), F)) --> ['-'], !, factor(F).
factor(F) --> primary(P), ( ['^'] -> factor(E), { F = pow(P, E) } ; { F = P } ).

primary(E) --> ['('], !, expr(E), [')'].
primary(num(N)) --> digit(D), !, digits(D, N).
primary(name(V)) --> [V], { char_type(V, lower) }.

digit(D) --> [C], { char_type(C, digit(D)) }.

digits(N0, N) --> digit(D), !, { N1 is 10 * N0 + D }, digits(N1, N).
digits(N, N) --> [].

operator(add, +).
operator(sub, -).
operator(mul, *).
operator(quot, /).
operator(pow, **).

eval(_, num(N), N) :- !.
eval(Env, name(V), N) :- !, memberchk(V = N, Env).
eval(Env, Tree, N) :-
    Tree =.. [Name|Args],
    operator(Name, Op),
    maplist(eval(Env), Args, Values),
    Expr =.. [Op|Values],
    N is Expr.

calculate(Text, Value) :-
    string_chars(Text, Chars0),
    exclude(==(' '), Chars0, Chars),
    (   phrase(expr(Tree), Chars)
    ->  format("~s parses as ~q~n", [Text, Tree]),
        eval([x = 4, y = 2.5], Tree, Value)
    ;   Value = syntax_error
    ).

?- member(Text, ["10 - 3 - 2", "2^3^2", "-(x + 1) * y", "7/2 + 12/x", "3 + * 4"]), calculate(Text, Value).
