% Nonterminals for character codes, after `:- use_module(library(dcg/basics))`.

%% pure
%% import
%! string(Codes, List, Rest) -- Any sequence of codes; the shortest is tried first.
%! string_without(Ends, Codes, List, Rest) -- All codes up to the first that is among Ends.
%! remainder(Codes, List, Rest) -- All codes that are left.
%! eos(List, Rest) -- No code is left.
%! eol(List, Rest) -- The end of a line, or of the codes.
%! blank(List, Rest) -- One space, tab or line end.
%! blanks(List, Rest) -- All spaces, tabs and line ends that come next.
%! blanks_to_nl(List, Rest) -- Only spaces and tabs, up to and including the next line end.
%! white(List, Rest) -- One space or tab.
%! whites(List, Rest) -- All spaces and tabs that come next.
%! nonblank(Code, List, Rest) -- One visible character.
%! nonblanks(Codes, List, Rest) -- All visible characters that come next.
%! alpha_to_lower(Lower, List, Rest) -- One letter. Lower is its lower-case form.
%! digit(Code, List, Rest) -- One decimal digit.
%! digits(Codes, List, Rest) -- All decimal digits that come next.
%! xdigit(Weight, List, Rest) -- One hexadecimal digit.
%! xdigits(Weights, List, Rest) -- All hexadecimal digits that come next.
%! integer(N, List, Rest) -- Reads an integer, which may have a sign. If N is given, it writes N.
%! xinteger(N, List, Rest) -- Reads or writes a hexadecimal integer.
%! number(N, List, Rest) -- Reads or writes an integer or a float.
%! float(X, List, Rest) -- Reads or writes a float.
%! atom(Term, List, Rest) -- Writes Term.
%! prolog_var_name(Name, List, Rest) -- The name of a variable, as an atom.

string(Codes, List, Rest) :- append(Codes, Rest, List).

string_without(Ends, Codes, List, Rest) :-
    ( string(Ends) -> string_codes(Ends, Stops) ; Stops = Ends ), codes_before(Stops, Codes, List, Rest).

codes_before(Stops, [Code|Codes], [Code|List], Rest) :- \+ memberchk(Code, Stops), !, codes_before(Stops, Codes, List, Rest).
codes_before(_, [], Rest, Rest).

remainder(Codes, Codes, []).

eos([], []).

eol(List, Rest) :- ( ( List = [0'\n|After] ; List = [0'\r, 0'\n|After] ) -> Rest = After ; eos(List, Rest) ).

blank([Code|Rest], Rest) :- nonvar(Code), code_type(Code, space).
blanks(List, Rest) :- ( blank(List, After) -> blanks(After, Rest) ; Rest = List ).

blanks_to_nl(List, Rest) :-
    ( List = [0'\n|After] -> Rest = After ; blank(List, After) -> blanks_to_nl(After, Rest) ; eos(List, Rest) ).

white([Code|Rest], Rest) :- nonvar(Code), code_type(Code, white).
whites(List, Rest) :- ( white(List, After) -> whites(After, Rest) ; Rest = List ).

nonblank(Code, [Code|Rest], Rest) :- code_type(Code, graph).
nonblanks(Codes, List, Rest) :- codes_of_type(graph, Codes, List, Rest).

digit(Code, [Code|Rest], Rest) :- code_type(Code, digit).
digits(Codes, List, Rest) :- codes_of_type(digit, Codes, List, Rest).

codes_of_type(Type, [Code|Codes], [Code|List], Rest) :- code_type(Code, Type), !, codes_of_type(Type, Codes, List, Rest).
codes_of_type(_, [], Rest, Rest).

alpha_to_lower(Lower, [Code|Rest], Rest) :-
    (   var(Code) -> Lower = Code
    ;   code_type(Code, alpha), ( code_type(Code, upper(Small)) -> Lower = Small ; '$code'(Code, Lower) )
    ).

xdigit(Weight, [Code|Rest], Rest) :- code_type(Code, xdigit(Weight)).

xdigits([Weight|Weights], List, Rest) :- xdigit(Weight, List, After), !, xdigits(Weights, After, Rest).
xdigits([], Rest, Rest).

xinteger(N, List, Rest) :-
    (   integer(N) -> codes_written('~16r', N, List, Rest)
    ;   xdigits([First|Weights], List, Rest), hexadecimal_value(Weights, First, N)
    ).

hexadecimal_value([], Value, Value).
hexadecimal_value([Weight|Weights], Before, Value) :- After is 16 * Before + Weight, hexadecimal_value(Weights, After, Value).

integer(N, List, Rest) :-
    ( integer(N) -> codes_written('~w', N, List, Rest) ; signed_digits(Codes, [], List, Rest), number_codes(N, Codes) ).

float(X, List, Rest) :- ( float(X) -> codes_written('~w', X, List, Rest) ; number(N, List, Rest), float(N), X = N ).

number(N, List, Rest) :- nonvar(N), !, codes_written('~w', N, List, Rest).
number(N, List, Rest) :-
    signed_digits(Codes, Fraction, List, AfterWhole),
    (   AfterWhole = [0'., Digit|More], code_type(Digit, digit)
    ->  digits(Digits, More, AfterFraction), append([0'., Digit|Digits], Exponent, Fraction)
    ;   AfterFraction = AfterWhole, Exponent = Fraction
    ),
    (   AfterFraction = [Letter|Power], memberchk(Letter, [0'e, 0'E])
    ->  Exponent = [0'e|Signed], signed_digits(Signed, [], Power, Rest)
    ;   Exponent = [], Rest = AfterFraction
    ),
    number_codes(N, Codes).

% Codes has an optional sign and at least one digit, and then Tail.
signed_digits(Codes, Tail, List, Rest) :-
    ( List = [Sign|Unsigned], memberchk(Sign, [0'-, 0'+]) -> Codes = [Sign|Own] ; Unsigned = List, Own = Codes ),
    digits([Digit|Digits], Unsigned, Rest), append([Digit|Digits], Tail, Own).

atom(Term, List, Rest) :- must_be(nonvar, Term), codes_written('~w', Term, List, Rest).

codes_written(Format, Term, List, Rest) :- '$capture', '$format'(Format, [Term]), '$captured'(codes, Codes), append(Codes, Rest, List).

prolog_var_name(Name, [First|List], Rest) :-
    ( code_type(First, upper) -> true ; First = 0'_ ), codes_of_type(csym, Codes, List, Rest), atom_codes(Name, [First|Codes]).
