% Atoms, strings and characters. '$convert'(From, Term, To, Result) reads Term as `atomic`, as any
% `text` or as a `list`, and gives it as an `atom`, a `string`, `codes`, `chars` or a `number`.

%% pure
%! atom_length(Atom, N) -- Atom has N characters.
%! atom_chars(Atom, Chars) -- Chars are the characters of Atom.
%! atom_codes(Atom, Codes) -- Codes are the character codes of Atom.
%! atom_string(Atom, String) -- String has the text of Atom.
%! atom_number(Atom, Number) -- Atom is the text of Number; fails if the text is not a number.
%! atom_concat(Front, Back, Whole) -- The atom Whole is Front followed by Back.
%! atomic_concat(Front, Back, Whole) -- The atom Whole is Front followed by Back, which may be numbers.
%! atom_prefix(Atom, Front) -- Atom starts with Front.
%! atomic_list_concat(Parts, Atom) -- Atom is the parts one after another.
%! concat_atom(Parts, Atom)
%! atomic_list_concat(Parts, Separator, Atom) -- Joins Parts with Separator, or splits Atom at it.
%! concat_atom(Parts, Separator, Atom)
%! atomics_to_string(Parts, String) -- String is the parts one after another.
%! sub_atom(Atom, Before, Length, After, Part) -- Part has Length characters, and Atom has Before characters in front of it and After characters behind it.
%! upcase_atom(Text, Upper) -- The atom Upper is Text in upper case.
%! downcase_atom(Text, Lower) -- The atom Lower is Text in lower case.
%! char_code(Char, Code) -- Code is the number of the character.
%! char_type(Char, Type) -- Char is of a type such as alpha, digit(Weight), space or upper(Lower).
%! code_type(Code, Type) -- Like char_type/2, for character codes.
%! name(Atomic, Codes) -- Codes are the character codes of an atom, or of a number if they are the text of a number.
%! number_codes(Number, Codes) -- Codes are the text of Number.
%! number_chars(Number, Chars) -- Chars are the text of Number.
%! number_string(Number, String) -- String is the text of Number; fails if the text is not a number.
%! term_to_atom(Term, Atom) -- Atom is the text of Term; it converts in both directions.
%! term_string(Term, String) -- String is the text of Term; it converts in both directions.
%! term_string(Term, String, Options) -- Like term_string/2, with the options of read_term/2 or of write_term/2.
%! read_term_from_atom(Atom, Term, Options) -- Reads Atom as Term, with the options of read_term/2.
%! atom_to_term(Atom, Term, Names) -- Reads Atom as Term. Names has Name=Variable for its variables.
%! string_length(String, N) -- String has N characters.
%! string_chars(String, Chars) -- Chars are the characters of String.
%! string_codes(String, Codes) -- Codes are the character codes of String.
%! string_to_list(String, Codes)
%! string_to_atom(String, Atom) -- Atom has the text of String.
%! string_code(Index, String, Code) -- Code is the code of the character at Index, counting from 1.
%! string_concat(Front, Back, Whole) -- The string Whole is Front followed by Back.
%! string_lower(Text, Lower) -- The string Lower is Text in lower case.
%! string_upper(Text, Upper) -- The string Upper is Text in upper case.
%! string_lines(String, Lines) -- Lines are the lines of String; it converts in both directions.
%! sub_string(String, Before, Length, After, Part) -- Like sub_atom/5, where Part is a string.
%! split_string(Text, Separators, Padding, Parts) -- Splits Text at each separator, and strips the padding from each part.
%! text_to_string(Text, String) -- String has the text of an atom, a string or a list of characters.

atom_length(Atom, N) :- '$text_length'(atomic, Atom, N).
string_length(String, N) :- '$text_length'(text, String, N).

atom_chars(Atom, Chars) :- ( var(Atom) -> '$convert'(list, Chars, atom, Atom) ; need_simple(atom, Atom), '$convert'(atomic, Atom, chars, Chars) ).
atom_codes(Atom, Codes) :- ( var(Atom) -> '$convert'(list, Codes, atom, Atom) ; need_simple(atom, Atom), '$convert'(atomic, Atom, codes, Codes) ).
atom_string(Atom, String) :- ( var(Atom) -> '$convert'(text, String, atom, Atom) ; '$convert'(text, Atom, string, String) ).
string_chars(String, Chars) :- ( var(String) -> '$convert'(list, Chars, string, String) ; '$convert'(text, String, chars, Chars) ).
string_codes(String, Codes) :- ( var(String) -> '$convert'(list, Codes, string, String) ; '$convert'(text, String, codes, Codes) ).
string_to_list(String, Codes) :- string_codes(String, Codes).
string_to_atom(String, Atom) :- ( var(String) -> '$convert'(text, Atom, string, String) ; '$convert'(text, String, atom, Atom) ).
text_to_string(Text, String) :- ( number(Text) -> '$wrong'(text, Text) ; '$convert'(text, Text, string, String) ).

need_simple(Type, Term) :- ( compound(Term) -> '$wrong'(Type, Term) ; true ).

atom_number(Atom, Number) :-
    (   ( atom(Atom) ; string(Atom) ) -> '$convert'(atomic, Atom, number, Number)
    ;   nonvar(Atom) -> '$wrong'(atom, Atom)
    ;   number(Number) -> '$convert'(atomic, Number, atom, Atom)
    ;   '$wrong'(number, Number)
    ).

number_codes(Number, Codes) :- number_text(Number, codes, Codes).
number_chars(Number, Chars) :- number_text(Number, chars, Chars).

number_text(Number, Kind, List) :-
    (   ground(List)
    ->  '$convert'(list, List, codes, Codes), after_layout(Codes, Rest),
        ( '$convert'(text, Rest, number, Read) -> Number = Read ; '$raise'(syntax_error(illegal_number)) )
    ;   number(Number) -> '$convert'(atomic, Number, Kind, List)
    ;   '$wrong'(number, Number)
    ).

after_layout(Codes, Rest) :- ( Codes = [Code|More], '$code_class'(Code, space) -> after_layout(More, Rest) ; Rest = Codes ).

number_string(Number, String) :-
    (   nonvar(String) -> '$convert'(text, String, number, Number)
    ;   number(Number) -> '$convert'(atomic, Number, string, String)
    ;   '$wrong'(number, Number)
    ).

name(Atomic, Codes) :-
    (   nonvar(Atomic) -> need_simple(atomic, Atomic), '$convert'(atomic, Atomic, codes, Codes)
    ;   '$convert'(list, Codes, number, Number) -> Atomic = Number
    ;   '$convert'(list, Codes, atom, Atomic)
    ).

atom_concat(Front, Back, Whole) :- concatenation(atom, Front, Back, Whole).
string_concat(Front, Back, Whole) :- concatenation(string, Front, Back, Whole).

concatenation(Kind, Front, Back, Whole) :-
    need_simple(atomic, Front), need_simple(atomic, Back), need_simple(atomic, Whole),
    (   nonvar(Front), nonvar(Back)
    ->  '$join'([Front, Back], '', Kind, Joined),
        ( var(Whole) -> Whole = Joined ; '$convert'(atomic, Whole, Kind, Joined) )
    ;   nonvar(Back) -> part(Kind, Whole, Length, _, 0, Back), part(Kind, Whole, 0, Length, _, Front)
    ;   part(Kind, Whole, 0, Length, _, Front), '$text_length'(atomic, Whole, All),
        Rest is All - Length, '$substring'(Whole, Length, Rest, Kind, Back)
    ).

atomic_concat(Front, Back, Whole) :- atomic_list_concat([Front, Back], Whole).

atom_prefix(Atom, Front) :- sub_atom(Atom, 0, _, _, Front).

sub_atom(Atom, Before, Length, After, Part) :- part(atom, Atom, Before, Length, After, Part).
sub_string(String, Before, Length, After, Part) :- part(string, String, Before, Length, After, Part).

part(Kind, Whole, Before, Length, After, Part) :-
    need_simple(atom, Whole), '$text_length'(atomic, Whole, All),
    may_be_natural(Before), may_be_natural(Length), may_be_natural(After),
    (   var(Part) -> stretch(All, Before, Length, After), '$substring'(Whole, Before, Length, Kind, Part)
    ;   '$text_length'(atomic, Part, Own), Length = Own,
        ( var(Before), nonvar(After) -> Before is All - Length - After, Before >= 0 ; true ),
        (   nonvar(Before) -> '$occurs_at'(Whole, Part, Before)
        ;   '$occurrence'(Whole, Part, 0, First), occurrence_from(Whole, Part, First, Before)
        ),
        After is All - Before - Length
    ).

% Part occurs at At. The next occurrence is sought first, so that the last leaves no choice point.
occurrence_from(Whole, Part, At, Before) :-
    From is At + 1,
    (   '$occurrence'(Whole, Part, From, Next) -> ( Before = At ; occurrence_from(Whole, Part, Next, Before) )
    ;   Before = At
    ).

may_be_natural(N) :- ( var(N) -> true ; '$need_natural'(N) ).

% Three natural numbers that add up to All.
stretch(All, Before, Length, After) :-
    ( var(Before), nonvar(Length), nonvar(After) -> Before is All - Length - After ; true ),
    between(0, All, Before), Left is All - Before,
    ( var(Length), nonvar(After) -> Length is Left - After ; true ),
    between(0, Left, Length), After is Left - Length.

atomic_list_concat(Parts, Atom) :- '$join'(Parts, '', atom, Atom).

atomic_list_concat(Parts, Separator, Atom) :-
    (   ground(Parts) -> '$join'(Parts, Separator, atom, Atom)
    ;   var(Atom) -> '$raise'(instantiation_error)
    ;   '$text_length'(atomic, Separator, 0) -> '$raise'(domain_error(non_empty_atom, Separator))
    ;   '$split'(Atom, Separator, Parts)
    ).

atomics_to_string(Parts, String) :- '$join'(Parts, '', string, String).

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).
concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

upcase_atom(Text, Upper) :- need_simple(atomic, Text), '$change_case'(upper, Text, atom, Upper).
downcase_atom(Text, Lower) :- need_simple(atomic, Text), '$change_case'(lower, Text, atom, Lower).
string_upper(Text, Upper) :- '$change_case'(upper, Text, string, Upper).
string_lower(Text, Lower) :- '$change_case'(lower, Text, string, Lower).

string_code(Index, String, Code) :-
    '$need_natural'(Index),
    ( ( string(String) ; atom(String) ) -> Text = String ; '$convert'(text, String, string, Text) ),
    Index > 0, Before is Index - 1, '$substring'(Text, Before, 1, codes, [Code]).

string_lines(String, Lines) :-
    (   var(String) -> append(Lines, [""], Parts), !, '$join'(Parts, '\n', string, String)
    ;   split_string(String, "\n", "\r", Parts), ( append(Full, [""], Parts) -> Lines = Full ; Lines = Parts )
    ).

term_to_atom(Term, Atom) :- term_text(Term, atom, Atom).
term_string(Term, String) :- term_text(Term, string, String).

term_text(Term, Kind, Text) :-
    (   nonvar(Text) -> '$parse'(Text, Term, _, _)
    ;   '$capture', '$write'(Term, [quoted], 1200, []), '$captured'(Kind, Text)
    ).

term_string(Term, String, Options) :-
    (   nonvar(String) -> '$read_term'(text(String), Term, Options)
    ;   '$need_list'(Options), with_output_to(string(String), write_term(Term, [quoted(true)|Options]))
    ).

read_term_from_atom(Atom, Term, Options) :- '$read_term'(text(Atom), Term, Options).

atom_to_term(Atom, Term, Names) :- '$parse'(Atom, Term, Names, _).

char_type(Char, Type) :- typed(char, Char, Type).
code_type(Code, Type) :- typed(code, Code, Type).

% An unbound character ranges over the first 256.
typed(Kind, Term, Type) :-
    (   var(Term), var(Type) -> '$raise'(instantiation_error)
    ;   nonvar(Type), \+ character_class(Type) -> '$raise'(type_error(char_type, Type))
    ;   true
    ),
    (   Term == -1 -> Type = end_of_file
    ;   ( var(Term) -> between(0, 255, Code), as_character(Kind, Code, Term) ; '$code'(Term, Code) ),
        character_class(Type), is_in_class(Type, Kind, Code)
    ).

as_character(code, Code, Code).
as_character(char, Code, Char) :- char_code(Char, Code).

character_class(alnum). character_class(alpha). character_class(csym). character_class(csymf).
character_class(ascii). character_class(white). character_class(cntrl). character_class(digit).
character_class(space). character_class(lower). character_class(upper). character_class(punct).
character_class(graph). character_class(print). character_class(end_of_file). character_class(end_of_line).
character_class(newline). character_class(period). character_class(quote). character_class(digit(_)).
character_class(xdigit(_)). character_class(code(_)). character_class(upper(_)). character_class(lower(_)).
character_class(to_lower(_)). character_class(to_upper(_)). character_class(prolog_var_start).
character_class(prolog_atom_start). character_class(prolog_identifier_continue). character_class(prolog_symbol).

is_in_class(digit(Weight), _, Code) :- !, '$code_class'(Code, digit), Weight is Code - 0'0.
is_in_class(xdigit(Weight), _, Code) :- !,
    in_case(lower, code, Code, Small), string_codes("0123456789abcdef", Digits), nth0(At, Digits, Small), !, Weight = At.
is_in_class(code(Number), _, Code) :- !, Number = Code.
is_in_class(upper(Lower), Kind, Code) :- !, '$code_class'(Code, upper), in_case(lower, Kind, Code, Lower).
is_in_class(lower(Upper), Kind, Code) :- !, '$code_class'(Code, lower), in_case(upper, Kind, Code, Upper).
is_in_class(to_lower(Other), Kind, Code) :- !, converts_to(lower, upper, Kind, Other, Code).
is_in_class(to_upper(Other), Kind, Code) :- !, converts_to(upper, lower, Kind, Other, Code).
is_in_class(Class, _, Code) :- '$code_class'(Code, Class).

% The character is Other in the given case.
converts_to(Case, Opposite, Kind, Other, Code) :-
    ( var(Other) -> in_case(Opposite, Kind, Code, Other) ; '$code'(Other, Given), in_case(Case, code, Given, Code) ).

in_case(Case, Kind, Code, Result) :-
    char_code(Char, Code), '$change_case'(Case, Char, codes, [Changed]),
    ( var(Result) -> as_character(Kind, Changed, Result) ; '$code'(Result, Changed) ).
