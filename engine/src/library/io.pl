% Output, which is captured, and input, which is supplied. There are no streams but the user's.

%% output
%! write(Term) -- Writes Term, without quotes.
%! write(Stream, Term)
%! writeln(Term) -- Writes Term, and ends the line.
%! writeln(Stream, Term)
%! writeq(Term) -- Writes Term with the quotes that reading it would need.
%! writeq(Stream, Term)
%! print(Term) -- Like writeq/1, but the program's portray/1 may write any part of Term.
%! print(Stream, Term)
%! write_canonical(Term) -- Writes Term with quotes and without operators.
%! write_canonical(Stream, Term)
%! display(Term) -- Writes Term without operators.
%! write_term(Term, Options) -- Writes Term as its options say, such as quoted(B) and max_depth(N).
%! write_term(Stream, Term, Options)
%! nl -- Ends the line.
%! nl(Stream)
%! tab(N) -- Writes N spaces.
%! tab(Stream, N)
%! put_char(Char) -- Writes a character.
%! put_char(Stream, Char)
%! put(Code)
%! put(Stream, Code)
%! put_code(Code)
%! put_code(Stream, Code)
%! format(Format) -- Writes Format, with ~w for a term, ~d for an integer, ~2f for a float, ~n for a new line, and more.
%! format(Format, Arguments)
%! format(Sink, Format, Arguments) -- Like format/2, to a stream or into atom(A), string(S), codes(Cs) or chars(Cs).
%! writef(Format) -- Writes Format, with %w for a term and \n for a new line.
%! writef(Format, Arguments)
%! swritef(String, Format) -- Like writef/1 and writef/2, into a string.
%! swritef(String, Format, Arguments)
%! normalize_space(Sink, Text) -- Writes Text with one space between its words, to a stream or into atom(A), string(S), codes(Cs) or chars(Cs).
%! with_output_to(Sink, 0:Goal) -- Calls Goal once, with its output going into atom(A), string(S), codes(Cs) or chars(Cs).
%! current_output(Stream) -- Stream is the user's stream.
%! flush_output -- Does nothing, because output needs no flushing.
%! flush_output(Stream)
%! ttyflush

write(Stream, Term) :- need_output(Stream), write(Term).
writeln(Term) :- write(Term), nl.
writeln(Stream, Term) :- need_output(Stream), writeln(Term).
writeq(Stream, Term) :- need_output(Stream), writeq(Term).
print(Stream, Term) :- need_output(Stream), print(Term).
write_canonical(Stream, Term) :- need_output(Stream), write_canonical(Term).
write_term(Stream, Term, Options) :- need_output(Stream), write_term(Term, Options).
nl(Stream) :- need_output(Stream), nl.
tab(Stream, N) :- need_output(Stream), tab(N).
put_char(Stream, Char) :- need_output(Stream), put_char(Char).
flush_output(Stream) :- need_output(Stream).

need_output(Stream) :- need_stream(Stream, [user_output, user_error, user, current_output]).

need_stream(Stream, Names) :-
    (   var(Stream) -> '$raise'(instantiation_error)
    ;   memberchk(Stream, Names) -> true
    ;   atom(Stream) -> '$raise'(existence_error(stream, Stream))
    ;   '$raise'(domain_error(stream_or_alias, Stream))
    ).

current_output(user_output).
flush_output.
ttyflush.

% '$write'(Term, Spellings, Priority, Names) writes each variable of Names, which is a list of Text=Variable, as its text.
write_canonical(Term) :- '$write'(Term, [quoted, ignore_ops, lettered], 1200, []).

display(Term) :- '$write'(Term, [quoted, ignore_ops, no_lists], 1200, []).

print(Term) :- portrayed(Term, Shown, Names, []), '$write'(Shown, [quoted, numbervars], 1200, Names).

write_term(Term, Options) :-
    '$options'(Options, write_option, [quoted-boolean, ignore_ops-boolean, numbervars-boolean, max_depth-integer,
        variable_names-list, spacing-oneof([standard, next_argument]), priority-integer, fullstop-boolean, nl-boolean,
        portray-boolean, no_lists-boolean, brace_terms-only([true]), cycles-boolean, module-atom, dotlists-only([false]),
        character_escapes-only([true]), attributes-only([ignore])], Given),
    '$option'(Given, priority(Priority), 1200),
    ( between(0, 1200, Priority) -> true ; '$raise'(domain_error(operator_priority, Priority)) ),
    '$option'(Given, variable_names(Own), []), need_names(Own),
    ( '$option'(Given, max_depth(Depth), 0), Depth > 0 -> abridged(Term, Depth, Short) ; Short = Term ),
    ( '$option'(Given, portray(true), false) -> portrayed(Short, Shown, Names, Own) ; Shown = Short, Names = Own ),
    switched_on([quoted, ignore_ops, numbervars, no_lists, fullstop, nl], Given, On),
    ( '$option'(Given, spacing(next_argument), standard) -> Spellings = [spaced|On] ; Spellings = On ),
    '$write'(Shown, [brace_terms|Spellings], Priority, Names),
    ( memberchk(fullstop, On) -> write(.) ; true ),
    ( memberchk(nl, On) -> nl ; memberchk(fullstop, On) -> write(' ') ; true ).

switched_on([], _, []).
switched_on([Name|Names], Given, On) :-
    Option =.. [Name, true], ( '$option'(Given, Option, false) -> On = [Name|Rest] ; On = Rest ), switched_on(Names, Given, Rest).

need_names([]).
need_names([Pair|Pairs]) :-
    ( nonvar(Pair), Pair = (Name = _) -> must_be(atom, Name) ; '$wrong'(variable_assignment, Pair) ),
    (   atom_chars(Name, [First|_]), char_type(First, prolog_var_start) -> need_names(Pairs)
    ;   '$raise'(domain_error(variable_name, Name))
    ).

% Shown has a new variable for each part that the program's portray/1 writes. Names gives it that text.
portrayed(Term, Shown, Names, Tail) :-
    ( '$is_hooked'(portray(_)) -> portrayed_parts([Term], [Shown], Names, Tail) ; Shown = Term, Names = Tail ).

portrayed_parts([], [], Tail, Tail).
portrayed_parts([Term|Terms], [Shown|Rest], Names, Tail) :-
    (   var(Term) -> Shown = Term, Later = Names
    ;   with_output_to(string(Text), \+ \+ portray(Term)) -> Names = [Text=Shown|Later]
    ;   Term = [First|Items] -> portrayed_items(Items, First, Shown, Names, Later)
    ;   Term =.. [Name|Arguments], portrayed_parts(Arguments, Parts, Names, Later), Shown =.. [Name|Parts]
    ),
    portrayed_parts(Terms, Rest, Later, Tail).

% The tails of a list are not offered to portray/1.
portrayed_items(Items, Item, [Shown|Rest], Names, Tail) :-
    portrayed_parts([Item], [Shown], Names, Later),
    (   Items == [] -> Rest = [], Later = Tail
    ;   nonvar(Items), Items = [Next|More] -> portrayed_items(More, Next, Rest, Later, Tail)
    ;   portrayed_parts([Items], [Rest], Later, Tail)
    ).

abridged(Term, Depth, Shown) :-
    Below is Depth - 1,
    (   Depth =< 0 -> Shown = '...'
    ;   \+ compound(Term) -> Shown = Term
    ;   Term = [Item|Items]
    ->  abridged(Item, Below, First), Shown = [First|Rest],
        ( Items == [] -> Rest = [] ; Below =< 1 -> Rest = '...' ; abridged(Items, Below, Rest) )
    ;   Term =.. [Name|Arguments], all_abridged(Arguments, Below, Short), Shown =.. [Name|Short]
    ).

all_abridged([], _, []).
all_abridged([Term|Terms], Depth, [Shown|Rest]) :- abridged(Term, Depth, Shown), all_abridged(Terms, Depth, Rest).

tab(Expression) :- N is Expression, ( integer(N) -> true ; '$wrong'(integer_expression, N) ), ( N > 0 -> '$format'('~*c', [N, 32]) ; true ).

put(Code) :- put_char(Code).
put_code(Code) :- put_char(Code).
put(Stream, Code) :- put_char(Stream, Code).
put_code(Stream, Code) :- put_char(Stream, Code).

format(Format) :- format(Format, []).
format(Format, Arguments) :-
    ( is_list(Arguments) -> List = Arguments ; List = [Arguments] ),
    (   '$format'(Format, List) -> true
    ;   '$convert'(text, Format, chars, Chars), without_calls(Chars, List, Plain, Texts), '$format'(Plain, Texts)
    ).
format(Sink, Format, Arguments) :-
    ( compound(Sink) -> with_output_to(Sink, format(Format, Arguments)) ; need_output(Sink), format(Format, Arguments) ).

% '$format'/2 fails at once if a directive may call the program. Each such directive becomes ~s, with its output as a string.
without_calls([], Arguments, [], Arguments).
without_calls([Char|Chars], Arguments, [Char|Plain], Texts) :-
    (   Char == (~), directive_number(Chars, [Letter|Rest], Plain, [New|More], Arguments, Own, Texts, Later)
    ->  (   directive_goal(Letter, Own, Goal, Others)
        ->  with_output_to(string(Text), ignore(Goal)), New = s, Later = [Text|Last]
        ;   memberchk(Letter, [p, @, 'W']) -> New = s, Others = [], Later = Last
        ;   New = Letter, ( memberchk(Letter, [~, n, 'N', t, '|', +]) -> Others = Own, Later = Last ; pass_one(Own, Others, Later, Last) )
        ),
        without_calls(Rest, Others, More, Last)
    ;   without_calls(Chars, Arguments, Plain, Texts)
    ).

directive_number([*|Rest], Rest, [*|Plain], Plain, Arguments, Others, Texts, Later) :- !, pass_one(Arguments, Others, Texts, Later).
directive_number(['`', Char|Rest], Rest, ['`', Char|Plain], Plain, Arguments, Arguments, Texts, Texts) :- !.
directive_number([Digit|Chars], Rest, [Digit|Plain], More, Arguments, Others, Texts, Later) :- char_type(Digit, digit), !,
    directive_number(Chars, Rest, Plain, More, Arguments, Others, Texts, Later).
directive_number(Rest, Rest, Plain, Plain, Arguments, Arguments, Texts, Texts).

pass_one([], [], Texts, Texts).
pass_one([Argument|Others], Others, [Argument|Texts], Texts).

directive_goal(p, [Term|Others], print(Term), Others).
directive_goal(@, [Goal|Others], \+ \+ Goal, Others).
directive_goal('W', [Term, Options|Others], write_term(Term, Options), Others).

normalize_space(Sink, Text) :-
    must_be(atomic, Text), split_string(Text, " \t\n\r", "", Parts), delete(Parts, "", Words),
    '$join'(Words, ' ', string, Normal), format(Sink, '~s', [Normal]).

with_output_to(Sink, Goal) :-
    (   var(Sink) -> '$raise'(instantiation_error)
    ;   Sink =.. [Kind, Text], memberchk(Kind, [atom, string, codes, chars]) -> true
    ;   atom(Sink) -> '$raise'(existence_error(stream, Sink))
    ;   '$raise'(domain_error(output_sink, Sink))
    ),
    '$capture',
    ( catch(Goal, Ball, true) -> Outcome = true ; Outcome = false ),
    '$captured'(Kind, Captured),
    ( nonvar(Ball) -> throw(Ball) ; Outcome == true, Text = Captured ).

swritef(String, Format) :- swritef(String, Format, []).
swritef(String, Format, Arguments) :- with_output_to(string(String), writef(Format, Arguments)).

writef(Format) :- writef(Format, []).
writef(Format, Arguments) :- '$convert'(text, Format, chars, Chars), write_formatted(Chars, Arguments).

write_formatted([], _).
write_formatted([Char|Chars], Arguments) :-
    (   Char == '%', Arguments = [Argument|Others], written_as(Chars, Argument, Rest) -> write_formatted(Rest, Others)
    ;   Char == (\), Chars = [Letter|Rest], memberchk(Letter-Escaped, [n-'\n', l-'\n', t-'\t', r-'\r', (\)-(\), '%'-'%'])
    ->  write(Escaped), write_formatted(Rest, Arguments)
    ;   write(Char), write_formatted(Chars, Arguments)
    ).

written_as([w|Rest], Term, Rest) :- write(Term).
written_as([d|Rest], Term, Rest) :- write_canonical(Term).
written_as([p|Rest], Term, Rest) :- print(Term).
written_as([q|Rest], Term, Rest) :- writeq(Term).
written_as([s|Rest], Codes, Rest) :- format('~s', [Codes]).
written_as([n|Rest], Code, Rest) :- put_char(Code).
written_as(Chars, Term, Rest) :-
    append(Digits, [Letter|Rest], Chars), \+ char_type(Letter, digit), !, Digits \== [], number_chars(Width, Digits),
    downcase_atom(Letter, Side), memberchk(Side-Format, [l-'~|~w~t~*+', r-'~|~t~w~*+', c-'~|~t~w~t~*+']),
    format(Format, [Term, Width]).

%% input
%! read(Term) -- Reads the next Term, which ends with a full stop. At the end of the input, Term is end_of_file.
%! read(Stream, Term)
%! read_term(Term, Options) -- Like read/1, with options such as variable_names(Names).
%! read_term(Stream, Term, Options)
%! get_char(Char) -- Takes the next character of the input. At the end of the input, it gives end_of_file.
%! get_char(Stream, Char)
%! peek_char(Char) -- Like get_char/1, but the character stays in the input.
%! peek_char(Stream, Char)
%! get_code(Code) -- Takes the code of the next character of the input. At the end of the input, it gives -1.
%! get_code(Stream, Code)
%! get0(Code)
%! get0(Stream, Code)
%! get_single_char(Code)
%! peek_code(Code) -- Like get_code/1, but the character stays in the input.
%! get(Code) -- Like get_code/1, but skips spaces and line ends.
%! get(Stream, Code)
%! skip(Char) -- Skips the input up to and including Char.
%! skip(Stream, Char)
%! at_end_of_stream -- No input is left.
%! read_line_to_string(Stream, Line) -- Reads the next Line as a string. At the end of the input, Line is end_of_file.
%! read_line_to_codes(Stream, Line) -- Like read_line_to_string/2, as codes.
%! read_string(Stream, Separators, Padding, Separator, String) -- Reads up to one of the separators, and strips the padding. At the end, Separator is -1.
%! current_input(Stream) -- Stream is the user's stream.
%! prompt(Old, New) -- Does nothing: the prompt of a top level is always the same.
%! prompt1(Prompt)

read(Term) :- '$await_term', '$read'(Term, _, _).
read(Stream, Term) :- need_input(Stream), read(Term).

read_term(Term, Options) :- '$read_term'(input, Term, Options).
read_term(Stream, Term, Options) :- need_input(Stream), read_term(Term, Options).

need_input(Stream) :- need_stream(Stream, [user_input, user, current_input]).

get_code(Code) :- '$await_text', '$get_code'(Code).
peek_code(Code) :- '$await_text', '$peek_code'(Code).
get_char(Char) :- get_code(Code), input_char(Code, Char).
get_char(Stream, Char) :- need_input(Stream), get_char(Char).
peek_char(Char) :- peek_code(Code), input_char(Code, Char).
peek_char(Stream, Char) :- need_input(Stream), peek_char(Char).
get_code(Stream, Code) :- need_input(Stream), get_code(Code).
get0(Code) :- get_code(Code).
get0(Stream, Code) :- get_code(Stream, Code).
get(Stream, Code) :- need_input(Stream), get(Code).
skip(Stream, Char) :- need_input(Stream), skip(Char).
get_single_char(Code) :- get_code(Code).

input_char(Code, Char) :- ( Code < 0 -> Found = end_of_file ; char_code(Found, Code) ), Char = Found.

get(Code) :- get_code(Next), ( between(0, 32, Next) -> get(Code) ; Code = Next ).

skip(Char) :- '$code'(Char, Wanted), get_code(Next), ( ( Next < 0 ; Next =:= Wanted ) -> true ; skip(Char) ).

at_end_of_stream :- peek_code(-1).

read_line_to_codes(Stream, Line) :- need_input(Stream), ( at_end_of_stream -> Line = end_of_file ; rest_of_line(Codes), Line = Codes ).

read_line_to_string(Stream, Line) :-
    read_line_to_codes(Stream, Codes), ( Codes == end_of_file -> Line = Codes ; '$convert'(text, Codes, string, Line) ).

rest_of_line(Codes) :-
    get_code(Code),
    ( ( Code < 0 ; Code =:= 10 ) -> Codes = [] ; Code =:= 13 -> rest_of_line(Codes) ; Codes = [Code|Rest], rest_of_line(Rest) ).

read_string(Stream, Separators, Padding, Separator, String) :-
    need_input(Stream), string_codes(Separators, Ends), input_before([-1|Ends], Codes, Found),
    string_codes(Text, Codes), split_string(Text, "", Padding, [Stripped]), Separator = Found, String = Stripped.

input_before(Ends, Codes, End) :-
    get_code(Code), ( memberchk(Code, Ends) -> Codes = [], End = Code ; Codes = [Code|Rest], input_before(Ends, Rest, End) ).

current_input(user_input).
prompt('', _).
prompt1(_).
