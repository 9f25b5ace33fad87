% A tokeniser over character codes for a small imperative language.

tokenise(Text, Tokens) :-
    string_codes(Text, Codes),
    phrase(tokens(Tokens), Codes).

tokens(Ts) --> [C], { code_type(C, space) }, !, tokens(Ts).
tokens(Ts) --> "#", !, rest_of_line, tokens(Ts).
tokens([T|Ts]) --> token(T), !, tokens(Ts).
tokens([]) --> [].

rest_of_line --> "\n", !.
rest_of_line --> [_], !, rest_of_line.
rest_of_line --> [].

token(num(N)) -->
    some(digit, Whole),
    (   ".", some(digit, Fraction)
    ->  { append(Whole, [0'.|Fraction], Codes) }
    ;   { Codes = Whole }
    ),
    { number_codes(N, Codes) }.
token(Token) -->
    [C], { code_type(C, csymf) },
    many(csym, Cs),
    { atom_codes(Word, [C|Cs]), classify(Word, Token) }.
token(str(S)) --> "\"", quoted(Codes), { string_codes(S, Codes) }.
token(op(:=)) --> ":=".
token(op(<=)) --> "<=".
token(op(Op)) --> [C], { memberchk(C, `+-*/<>=`), char_code(Op, C) }.
token(punct(P)) --> [C], { char_code(P, C), sub_atom('(),;', _, 1, _, P) }.

some(Type, [C|Cs]) --> [C], { code_type(C, Type) }, many(Type, Cs).

many(Type, Cs) --> some(Type, Cs), !.
many(_, []) --> [].

quoted([]) --> "\"", !.
quoted([0'\n|Cs]) --> "\\n", !, quoted(Cs).
quoted([C|Cs]) --> [C], quoted(Cs).

classify(Word, Token) :-
    downcase_atom(Word, Lower),
    (   memberchk(Lower, [while, do, end, print])
    ->  Token = key(Lower)
    ;   Token = id(Word)
    ).

?- tokenise("Rate_1 := 2.50; # per hour\nWHILE n <= 10 do print(\"n is\\n\", n*Rate_1) end", Tokens).
