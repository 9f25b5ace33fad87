% Types and errors.

%% pure
%! is_of_type(Type, Term) -- Term has the type, such as integer, nonneg, boolean, oneof(Values), between(Low, High) or list(Type).
%! must_be(Type, Term) -- Raises an error unless Term has the type.

is_of_type(Type, X) :- need_type(Type), of_type(Type, X), !.

must_be(Type, X) :- ( is_of_type(Type, X) -> true ; not_of_type(Type, X) ).

need_type(Type) :- ( var(Type) -> '$raise'(instantiation_error) ; is_type(Type) -> true ; '$raise'(existence_error(type, Type)) ).

is_type(list(_)).
is_type(oneof(_)).
is_type(between(_, _)).
is_type(Type) :-
    memberchk(Type, [integer, atom, nonneg, positive_integer, list, callable, number, boolean, any, atomic, var, nonvar, compound,
        float, string, ground, negative_integer, pair, symbol, constant, rational, proper_list, list_or_partial_list, char, code,
        chars, codes, text, acyclic, cyclic, type]).

of_type(any, _).
of_type(acyclic, _).
of_type(atom, X) :- atom(X).
of_type(symbol, X) :- atom(X).
of_type(atomic, X) :- atomic(X).
of_type(constant, X) :- atomic(X).
of_type(callable, X) :- callable(X).
of_type(var, X) :- var(X).
of_type(nonvar, X) :- nonvar(X).
of_type(compound, X) :- compound(X).
of_type(number, X) :- number(X).
of_type(integer, X) :- integer(X).
of_type(rational, X) :- integer(X).
of_type(float, X) :- float(X).
of_type(string, X) :- string(X).
of_type(ground, X) :- ground(X).
of_type(nonneg, X) :- integer(X), X >= 0.
of_type(positive_integer, X) :- integer(X), X > 0.
of_type(negative_integer, X) :- integer(X), X < 0.
of_type(boolean, X) :- ( X == true ; X == false ).
of_type(pair, X) :- nonvar(X), X = _-_.
of_type(char, X) :- atom(X), atom_length(X, 1).
of_type(code, X) :- integer(X), between(0, 0x10FFFF, X).
of_type(chars, X) :- of_type(list(char), X).
of_type(codes, X) :- of_type(list(code), X).
of_type(text, X) :- ( atom(X) ; string(X) ; of_type(chars, X) ; of_type(codes, X) ).
of_type(list, X) :- is_list(X).
of_type(proper_list, X) :- is_list(X).
of_type(list_or_partial_list, X) :- '$skip_list'(X, _, Tail), ( var(Tail) ; Tail == [] ).
of_type(list(Type), X) :- is_list(X), \+ ( member(Item, X), \+ is_of_type(Type, Item) ).
of_type(oneof(Values), X) :- ground(X), memberchk(X, Values).
of_type(type, X) :- ground(X), is_type(X).
of_type(between(Low, High), X) :-
    ( integer(Low), ( integer(High) ; High == inf ; High == infinite ) -> integer(X) ; number(X) ), X >= Low, X =< High.

not_of_type(var, X) :- !, '$raise'(uninstantiation_error(X)).
not_of_type(ground, _) :- !, '$raise'(instantiation_error).
not_of_type(cyclic, X) :- !, '$raise'(domain_error(cyclic_term, X)).
not_of_type(list, X) :- !, '$need_list'(X).
not_of_type(list_or_partial_list, X) :- !, '$wrong'(list, X).
not_of_type(chars, X) :- !, not_of_type(list(char), X).
not_of_type(codes, X) :- !, not_of_type(list(code), X).
not_of_type(list(Type), X) :- of_type(list_or_partial_list, X), !, '$need_list'(X), member(Item, X), must_be(Type, Item), fail.
not_of_type(Type, X) :- '$wrong'(Type, X).

%% control
%! assertion(0:Goal) -- Raises an error unless Goal can be proved.
%! type_error(Type, Culprit) -- Raises that error.
%! domain_error(Domain, Culprit)
%! existence_error(Kind, Culprit)
%! existence_error(Kind, Culprit, Set)
%! permission_error(Action, Kind, Culprit)
%! instantiation_error(Term)
%! uninstantiation_error(Culprit)
%! representation_error(What)
%! resource_error(What)
%! syntax_error(What)

assertion(Goal) :-
    \+ \+ (   catch(Goal, Ball, true) -> ( var(Ball) -> true ; '$raise'(assertion_error(Ball, user:Goal)) )
          ;   '$raise'(assertion_error(fail, user:Goal))
          ).

type_error(Type, Culprit) :- '$raise'(type_error(Type, Culprit)).
domain_error(Domain, Culprit) :- '$raise'(domain_error(Domain, Culprit)).
existence_error(Kind, Culprit) :- '$raise'(existence_error(Kind, Culprit)).
existence_error(Kind, Culprit, Set) :- '$raise'(existence_error(Kind, Culprit, Set)).
permission_error(Action, Kind, Culprit) :- '$raise'(permission_error(Action, Kind, Culprit)).
instantiation_error(_) :- '$raise'(instantiation_error).
uninstantiation_error(Culprit) :- '$raise'(uninstantiation_error(Culprit)).
representation_error(What) :- '$raise'(representation_error(What)).
resource_error(What) :- '$raise'(resource_error(What)).
syntax_error(What) :- '$raise'(syntax_error(What)).
