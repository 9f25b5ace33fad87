% Terms and numbers.

%% pure
%! =(X, Y) -- X and Y unify.
%! unify_with_occurs_check(X, Y)
%! \=(X, Y) -- X and Y do not unify.
%! dif(X, Y) -- X and Y are different; it waits until that can be decided.
%! ==(X, Y) -- X and Y are identical.
%! \==(X, Y) -- X and Y are not identical.
%! ?=(X, Y) -- X and Y are identical, or cannot unify.
%! @<(X, Y) -- Compares by the standard order of terms.
%! @=<(X, Y)
%! @>(X, Y)
%! @>=(X, Y)
%! compare(Order, X, Y) -- Order is <, = or >, by the standard order of terms.
%! =@=(X, Y) -- X and Y are equal, except for the names of their variables.
%! variant(X, Y)
%! \=@=(X, Y) -- X and Y are not variants.
%! subsumes_term(General, Specific) -- General can be made identical to Specific by binding only variables that are not in Specific.
%! subsumes_chk(General, Specific)
%! subsumes(General, Specific) -- Like subsumes_term/2, and unifies them.
%! is(Value, Expression) -- Value is the result of the arithmetic Expression.
%! =:=(X, Y) -- Compares the values of two expressions.
%! =\=(X, Y)
%! <(X, Y)
%! =<(X, Y)
%! >(X, Y)
%! >=(X, Y)
%! succ(N, Next) -- Next is the natural number after N.
%! plus(X, Y, Sum) -- Sum is X + Y; any two arguments give the third.
%! divmod(X, Y, Quotient, Remainder) -- Quotient is X div Y, and Remainder is X mod Y.
%! between(Low, High, N) -- N is an integer from Low to High.
%! var(X) -- X is an unbound variable.
%! nonvar(X) -- X is not an unbound variable.
%! atom(X) -- X is an atom.
%! number(X) -- X is a number.
%! integer(X) -- X is an integer.
%! rational(X)
%! float(X) -- X is a float.
%! string(X) -- X is a string.
%! atomic(X) -- X is an atom, a number or a string.
%! compound(X) -- X has arguments.
%! callable(X) -- X is an atom or has arguments.
%! is_list(X) -- X is a list that ends in [].
%! ground(X) -- X has no unbound variable.
%! nonground(X, Variable) -- Variable is the first unbound variable of X.
%! acyclic_term(X) -- Succeeds, since no term is cyclic.
%! cyclic_term(X) -- Fails.
%! functor(Term, Name, Arity) -- Term has this name and Arity arguments.
%! arg(N, Term, Argument) -- Argument is the Nth argument of Term, counting from 1.
%! =..(Term, List) -- List is the name of Term and then its arguments.
%! compound_name_arguments(Term, Name, Arguments) -- Term is a compound with this name and these arguments.
%! compound_name_arity(Term, Name, Arity) -- Term is a compound with this name and Arity arguments.
%! copy_term(Term, Copy) -- Copy is Term with new variables.
%! duplicate_term(Term, Copy) -- Like copy_term/2. Copy shares no part with Term, so setarg/3 changes only one of them.
%! term_variables(Term, Variables) -- The variables of Term, from left to right.
%! term_variables(Term, Variables, Tail)
%! term_singletons(Term, Variables) -- The variables that occur only once in Term.
%! strip_module(Term, Module, Plain) -- Term is Module:Plain. Without a module in front, Module is user.
%! numbervars(Term) -- Binds the variables of Term to '$VAR'(N), which is written as a letter.
%! numbervars(Term, First, Next)
%! numbervars(Term, First, Next, Options) -- Like numbervars/3, with singletons(B), functor_name(Name) and attvar(Action).

X \=@= Y :- \+ X =@= Y.

variant(X, Y) :- X =@= Y.

?=(X, Y) :- ( X == Y -> true ; \+ X = Y ).

rational(X) :- integer(X).
nonground(X, Variable) :- term_variables(X, [Variable|_]).
acyclic_term(_).
cyclic_term(_) :- fail.

subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).
subsumes_term(General, Specific) :-
    \+ \+ ( term_variables(Specific, Before), General = Specific, term_variables(Before, After), Before == After ).

succ(N, Next) :- nonvar(N), !, '$need_natural'(N), ( var(Next) -> true ; '$need_natural'(Next) ), Next is N + 1.
succ(N, Next) :- nonvar(Next), !, '$need_natural'(Next), Next > 0, N is Next - 1.
succ(_, _) :- '$raise'(instantiation_error).

plus(X, Y, Sum) :-
    '$may_be_integer'(X), '$may_be_integer'(Y), '$may_be_integer'(Sum),
    ( var(X) -> X is Sum - Y ; var(Y) -> Y is Sum - X ; Sum is X + Y ).

divmod(X, Y, Quotient, Remainder) :-
    '$need_integer'(X), '$need_integer'(Y),
    Quotient is X div Y, Remainder is X mod Y.

between(Low, High, N) :-
    '$in_range'(Low, High, N),
    ( nonvar(N) -> true ; integer(High) -> count_up(Low, High, N) ; count_up(Low, N) ).

count_up(Low, N) :- ( N = Low ; Next is Low + 1, count_up(Next, N) ).

count_up(Low, High, N) :- ( Low =:= High -> N = Low ; N = Low ; Next is Low + 1, count_up(Next, High, N) ).

arg(N, Term, Argument) :-
    ( compound(Term) -> true ; '$wrong'(compound, Term) ),
    ( var(N) -> functor(Term, _, Arity), count_up(1, Arity, At), '$arg'(At, Term, Argument), N = At ; '$arg'(N, Term, Argument) ).

compound_name_arguments(Term, Name, Arguments) :- may_be_compound(Term), Term =.. [Name|Arguments].
compound_name_arity(Term, Name, Arity) :- may_be_compound(Term), functor(Term, Name, Arity).

may_be_compound(Term) :- ( atomic(Term) -> '$wrong'(compound, Term) ; true ).

numbervars(Term) :- numbervars(Term, 0, _).

numbervars(Term, First, Next, Options) :-
    '$need_integer'(First),
    '$options'(Options, numbervar_option, [singletons-boolean, functor_name-atom, attvar-oneof([error, skip, bind])], Given),
    '$option'(Given, functor_name(Name), '$VAR'), '$option'(Given, attvar(Action), error),
    ( '$option'(Given, singletons(true), false) -> term_singletons(Term, Once) ; Once = [] ),
    term_variables(Term, Variables),
    ( Action == error, member(Variable, Variables), attvar(Variable) -> '$raise'(type_error(free_of_attvar, Term)) ; true ),
    number_each(Variables, Once, Name, Action, First, Next).

% Once has the singletons, in the same order as the variables.
number_each([], _, _, _, Next, Next).
number_each([Variable|Variables], Once, Name, Action, N, Next) :-
    ( Once = [Single|Later], Single == Variable -> Label = '_', Following = N ; Later = Once, Label = N, Following is N + 1 ),
    (   ( nonvar(Variable) ; Action == skip, attvar(Variable) ) -> number_each(Variables, Later, Name, Action, N, Next)
    ;   Variable =.. [Name, Label], number_each(Variables, Later, Name, Action, Following, Next)
    ).

term_variables(Term, Variables, Tail) :- term_variables(Term, All), append(All, Tail, Variables).

strip_module(Term, Module, Plain) :- in_module(Term, user, Module, Plain).

in_module(Term, Outer, Module, Plain) :-
    ( nonvar(Term), Term = Own:Inner, atom(Own) -> in_module(Inner, Own, Module, Plain) ; Module = Outer, Plain = Term ).
