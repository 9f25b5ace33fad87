% Constraints on integers.

:- op(760, yfx, #<==>).
:- op(750, xfy, #==>).
:- op(750, yfx, #<==).
:- op(740, yfx, #\/).
:- op(730, yfx, #\).
:- op(720, yfx, #/\).
:- op(710, fy, #\).
:- op(700, xfx, [#=, #\=, #<, #=<, #>, #>=, in, ins]).
:- op(450, xfx, ..).

%% constraint
%! #=(X, Y) -- Compares two expressions over integers, also before their variables are bound.
%! #\=(X, Y)
%! #<(X, Y)
%! #=<(X, Y)
%! #>(X, Y)
%! #>=(X, Y)
%! in(X, Domain) -- X is an integer of the Domain, such as 1..9, 0..sup or 1..3 \/ 7.
%! ins(List, Domain) -- Each item of List is in the Domain.
%! #<==>(P, Q) -- P holds if and only if Q holds. Each is a constraint, or a variable that is 1 for true and 0 for false.
%! #==>(P, Q) -- If P holds, then Q holds.
%! #<==(P, Q) -- If Q holds, then P holds.
%! #/\(P, Q) -- Both P and Q hold.
%! #\/(P, Q) -- P or Q holds.
%! #\(P, Q) -- Exactly one of P and Q holds.
%! #\(P) -- P does not hold.
%! zcompare(Order, X, Y) -- Like compare/3 for integers, also before they are bound.

X in Domain :- '$fd_in'([X], Domain, 1).
List ins Domain :- '$fd_in'(List, Domain, 1).

% A linear comparison is posted at once. Any other is taken apart, with a new variable for each operation.
X #= Y :- '$fd_equal'(X, Y, IsLinear), ( IsLinear == true -> true ; fd_equal(X, Y) ).
X #\= Y :- '$fd_differ'(X, Y, IsLinear), ( IsLinear == true -> true ; fd_differ(X, Y) ).
X #>= Y :- '$fd_at_least'(X, Y, IsLinear), ( IsLinear == true -> true ; fd_at_least(X, Y) ).
X #=< Y :- Y #>= X.
X #> Y :- fd_not_strict(X, Y, Greater, Less), Greater #>= Less.
X #< Y :- Y #> X.

fd_not_strict(X, Y, Greater, Less) :-
    (   integer(Y) -> Greater = X, Less is Y + 1
    ;   integer(X) -> Greater is X - 1, Less = Y
    ;   Greater = X, Less = Y + 1
    ).

fd_equal(X, Y) :-
    (   fd_operand(Y, Value) -> fd_result(X, total, Value, _, _)
    ;   fd_value(X, Value), ( fd_operand(Y, Other) -> Value #= Other ; fd_result(Y, total, Value, _, _) )
    ).

fd_differ(X, Y) :-
    (   ( fd_distance(X, Y, Operands) ; fd_distance(Y, X, Operands) ) -> '$fd_post'(not_apart, Operands)
    ;   fd_value(X, A), fd_value(Y, B), A #\= B
    ).

fd_at_least(X, Y) :-
    (   fd_distance(X, Y, Operands) -> '$fd_post'(apart, Operands)
    ;   integer(Y), X = abs(Inner) -> fd_value(Inner, A), Below is -Y, A in inf..Below \/ Y..sup
    ;   integer(X), Y = abs(Inner) -> fd_value(Inner, A), Least is -X, A in Least..X
    ;   fd_value(X, A), fd_value(Y, B), A #>= B
    ).

fd_distance(Expression, Distance, [A, B, Distance]) :-
    integer(Distance), Expression = abs(Difference), nonvar(Difference), Difference = X - Y,
    fd_value(X, A), fd_value(Y, B).

% An integer or a variable, which may be marked as such by ? or #.
fd_operand(Term, Operand) :-
    (   ( var(Term) ; integer(Term) ) -> Operand = Term
    ;   ( Term = ?(Operand) ; Term = #(Operand) ) -> '$fd_terms'([Operand])
    ).

fd_value(Expression, Value) :- fd_value(Expression, total, Value, _, _).

% The mode is total where a division by zero makes the goal fail. It is partial in a reified comparison, which a
% division by zero only makes false. The last two arguments then collect a truth value for each divisor: it is not zero.
fd_value(Expression, Mode, Value, Defined0, Defined) :-
    ( fd_operand(Expression, Value) -> Defined0 = Defined ; fd_result(Expression, Mode, Value, Defined0, Defined) ).

fd_result(Expression, Mode, Result, Defined0, Defined) :-
    (   Expression = _ * _, fd_repeated_factor(Expression, Base, Exponent)
    ->  Defined0 = Defined, '$fd_post'(^, [Base, Exponent, Result])
    ;   compound(Expression), Expression =.. [Name|Arguments], length(Arguments, Arity), fd_operation(Name, Arity, Class)
    ->  fd_values(Arguments, Mode, Values, Defined0, Defined1),
        fd_apply(Class, Name, Values, Mode, Result, Defined1, Defined)
    ;   '$raise'(domain_error(clpfd_expression, Expression))
    ).

fd_repeated_factor(Term, Base, Count) :-
    (   var(Term) -> Base = Term, Count = 1
    ;   Term = A * B, fd_repeated_factor(B, Base, M), fd_repeated_factor(A, Other, N), Base == Other, Count is M + N
    ).

fd_values([], _, [], Defined, Defined).
fd_values([Expression|Expressions], Mode, [Value|Values], Defined0, Defined) :-
    fd_value(Expression, Mode, Value, Defined0, Defined1), fd_values(Expressions, Mode, Values, Defined1, Defined).

fd_operation(+, 2, sum).
fd_operation(-, Arity, difference) :- Arity =< 2.
fd_operation(*, 2, plain).
fd_operation(^, 2, plain).
fd_operation(abs, 1, plain).
fd_operation(min, 2, extreme).
fd_operation(max, 2, extreme).
fd_operation(//, 2, division).
fd_operation(div, 2, division).
fd_operation(mod, 2, division).
fd_operation(rem, 2, division).
fd_operation(Name, 1, bits) :- memberchk(Name, [\, msb, lsb, popcount]).
fd_operation(Name, 2, bits) :- memberchk(Name, [<<, >>, /\, \/, xor]).

fd_apply(sum, _, [X, Y], _, Z, Defined, Defined) :- '$fd_post'(sum, [X, Y, Z]).
fd_apply(difference, _, [X|Others], _, Z, Defined, Defined) :-
    ( Others = [Y] -> '$fd_post'(sum, [Z, Y, X]) ; '$fd_post'(*, [-1, X, Z]) ).
fd_apply(plain, Name, Values, _, Z, Defined, Defined) :- append(Values, [Z], Operands), '$fd_post'(Name, Operands).
fd_apply(extreme, Name, [X, Y], _, Z, Defined, Defined) :-
    ( Name == max -> Z #>= X, Z #>= Y ; X #>= Z, Y #>= Z ),
    '$fd_post'(Name, [X, Y, Z]).
fd_apply(division, Name, [X, Y], Mode, Z, Defined0, Defined) :-
    (   ( Mode == total ; integer(Y), Y =\= 0 ) -> Divisor = Y, Defined0 = Defined
    ;   % The division is by 1 if Y is zero, and its result does not count then.
        fd_truth(Y #\= 0, IsDefined), Divisor #= Y + 1 - IsDefined, Defined0 = [IsDefined|Defined]
    ),
    '$fd_post'(Name, [X, Divisor, Z]).
fd_apply(bits, Name, Values, _, Z, Defined, Defined) :-
    Expression =.. [Name|Values], [Z|Values] ins inf..sup,
    ( ground(Values) -> Z is Expression ; '$suspend'(Values, Z #= Expression) ).

#\ P :- fd_reify(P, 0).
P #<==> Q :- fd_reify(P, Truth), fd_reify(Q, Truth).
P #==> Q :- fd_reify(P, If), fd_reify(Q, Then), '$fd_post'(#==>, [If, Then]).
P #<== Q :- Q #==> P.
P #/\ Q :- fd_reify(P, 1), fd_reify(Q, 1).
P #\/ Q :- fd_need_formula(P), fd_need_formula(Q), fd_truth(P #\/ Q, 1).
P #\ Q :- fd_reify(P, Truth), fd_reify(Q, Other), '$fd_post'(#\, [Truth, Other]).

fd_reify(Formula, Truth) :- fd_need_formula(Formula), fd_truth(Formula, Truth).

fd_need_formula(Formula) :-
    ( fd_is_formula(Formula) -> true ; '$raise'(domain_error(clpfd_reifiable_expression, Formula)) ).

fd_is_formula(Formula) :-
    (   fd_operand(Formula, Truth) -> ( var(Truth) -> true ; between(0, 1, Truth) )
    ;   Formula = (#\ P) -> fd_is_formula(P)
    ;   compound(Formula), Formula =.. [Name, P, Q],
        (   memberchk(Name, [#/\, #\/, #\, #==>, #<==, #<==>]) -> fd_is_formula(P), fd_is_formula(Q)
        ;   memberchk(Name, [#=, #\=, #<, #=<, #>, #>=, in, tuples_in])
        )
    ).

% Truth is 1 if the formula holds, and 0 if it does not.
fd_truth(Formula, Truth) :-
    Truth in 0..1,
    (   fd_operand(Formula, Operand) -> Operand = Truth
    ;   fd_on_one_variable(Formula, X, Domain) -> '$fd_in'([X], Domain, Truth)
    ;   fd_formula_truth(Formula, Truth)
    ).

fd_formula_truth(X in Domain, Truth) :- '$fd_in'([X], Domain, Truth).
fd_formula_truth(X #= Y, Truth) :- fd_comparison_truth(#=, X, Y, Truth).
fd_formula_truth(X #\= Y, Truth) :- fd_comparison_truth(#\=, X, Y, Truth).
fd_formula_truth(X #>= Y, Truth) :- fd_comparison_truth(#>=, X, Y, Truth).
fd_formula_truth(X #=< Y, Truth) :- fd_comparison_truth(#>=, Y, X, Truth).
fd_formula_truth(X #> Y, Truth) :- fd_not_strict(X, Y, Greater, Less), fd_comparison_truth(#>=, Greater, Less, Truth).
fd_formula_truth(X #< Y, Truth) :- fd_formula_truth(Y #> X, Truth).
fd_formula_truth(#\ P, Truth) :- fd_truth(P, Opposite), '$fd_post'(#\, [Opposite, Truth]).
fd_formula_truth(P #/\ Q, Truth) :- fd_connective_truth(#/\, P, Q, Truth).
fd_formula_truth(P #\/ Q, Truth) :- fd_connective_truth(#\/, P, Q, Truth).
fd_formula_truth(P #==> Q, Truth) :- fd_connective_truth(#\/, #\ P, Q, Truth).
fd_formula_truth(P #<== Q, Truth) :- fd_connective_truth(#\/, #\ Q, P, Truth).
fd_formula_truth(P #<==> Q, Truth) :- fd_connective_truth(#=, P, Q, Truth).
fd_formula_truth(P #\ Q, Truth) :- fd_connective_truth(#\=, P, Q, Truth).
fd_formula_truth(tuples_in(Tuples, Rows), Truth) :-
    must_be(list(list), Tuples), must_be(list(list(integer)), Rows),
    fd_all_tuples(Tuples, Rows, Formula), fd_truth(Formula, Truth).

fd_connective_truth(Name, P, Q, Truth) :- fd_truth(P, A), fd_truth(Q, B), '$fd_post'(Name, [A, B, Truth]).

fd_comparison_truth(Name, X, Y, Truth) :-
    fd_values([X, Y], partial, [A, B], Defined, []),
    fd_if_defined(Defined, Holds, Truth), '$fd_post'(Name, [A, B, Holds]).

fd_if_defined([], Truth, Truth).
fd_if_defined([IsDefined|Defined], Holds, Truth) :-
    Rest in 0..1, '$fd_post'(#/\, [IsDefined, Rest, Truth]), fd_if_defined(Defined, Holds, Rest).

% A choice among values of one variable, or the exclusion of some, is a domain. That removes values at once.
fd_on_one_variable(P #\/ Q, X, Domain) :- fd_listed_values(P #\/ Q, #\/, #=, X, Domain).
fd_on_one_variable(P #/\ Q, X, \ Domain) :- fd_listed_values(P #/\ Q, #/\, #\=, X, Domain).

fd_listed_values(Formula, Connective, Relation, X, Domain) :-
    compound(Formula), Formula =.. [Name, A, B],
    (   Name == Connective
    ->  fd_listed_values(B, Connective, Relation, X, Second), fd_listed_values(A, Connective, Relation, Y, First),
        X == Y, Domain = First \/ Second
    ;   Name == Relation, ( var(A) -> X = A, Domain = B ; X = B, Domain = A ), var(X), integer(Domain)
    ).

fd_all_tuples([], _, 1).
fd_all_tuples([Tuple|Tuples], Rows, Some #/\ Others) :- fd_some_row(Rows, Tuple, Some), fd_all_tuples(Tuples, Rows, Others).

fd_some_row([], _, 0).
fd_some_row([Row|Rows], Tuple, Equal #\/ Others) :-
    ( fd_equal_items(Tuple, Row, Equal) -> true ; Equal = 0 ), fd_some_row(Rows, Tuple, Others).

fd_equal_items([], [], 1).
fd_equal_items([X|Xs], [Value|Values], ?(X) #= Value #/\ Others) :- fd_equal_items(Xs, Values, Others).

zcompare(Order, X, Y) :-
    '$fd_terms'([X, Y]),
    (   var(Order) -> '$suspend'([Order], zcompare(Order, X, Y)), '$fd_post'(zcompare, [X, Y, Order])
    ;   Order == (<) -> X #< Y
    ;   Order == (>) -> X #> Y
    ;   Order == (=), X #= Y
    ).
