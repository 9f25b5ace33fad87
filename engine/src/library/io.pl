% Output, which is captured, and input, which is supplied. There are no streams but the user's.

%% output
%! write(Term) -- Writes Term, without quotes.
%! write(Stream, Term)
%! writeln(Term) -- Writes Term, and ends the line.
%! writeln(Stream, Term)
%! writeq(Term) -- Writes Term with the quotes that reading it would need.
%! writeq(Stream, Term)
%! print(Term)
%! print(Stream, Term)
%! write_canonical(Term) -- Writes Term with quotes and without operators.
%! write_canonical(Stream, Term)
%! display(Term) -- Writes Term without operators.
%! write_term(Term, Options) -- Writes Term as quoted(B), ignore_ops(B), numbervars(B), max_depth(N) and others say.
%! write_term(Stream, Term, Options)
%! nl -- Ends the line.
%! nl(Stream)
%! tab(N) -- Writes N spaces.
%! tab(Stream, N)
%! put_char(Char) -- Writes a character.
%! put_char(Stream, Char)
%! put(Code)
%! put_code(Code)
%! format(Format) -- Writes Format, with ~w for a term, ~d for an integer, ~2f for a float, ~n for a new line, and more.
%! format(Format, Arguments)
%! format(Sink, Format, Arguments) -- As format/2, to a stream or into atom(A), string(S), codes(Cs) or chars(Cs).
%! writef(Format) -- Writes Format, with %w for a term and \n for a new line.
%! writef(Format, Arguments)
%! with_output_to(Sink, 0:Goal) -- Calls Goal once, with its output going into atom(A), string(S), codes(Cs) or chars(Cs).
%! current_output(Stream) -- Stream is the user's.
%! flush_output -- Does nothing, since output is shown as it is.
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

% '$write' takes whether to quote, to ignore operators, to name '$VAR' terms and to space arguments.
write_canonical(Term) :-
    (   ground(Term) -> '$write'(Term, spelling(true, true, false, false), 1200)
    ;   copy_term_nat(Term, Copy), '$name_variables'(Copy), '$write'(Copy, spelling(true, true, true, false), 1200)
    ).

display(Term) :- '$write'(Term, spelling(true, true, false, false), 1200).

write_term(Term, Options) :-
    '$need_list'(Options),
    setting(Options, quoted, Quoted), setting(Options, ignore_ops, Plain), setting(Options, numbervars, Numbered),
    ( memberchk(spacing(next_argument), Options) -> Spaced = true ; Spaced = false ),
    ( memberchk(priority(Priority), Options) -> true ; Priority = 1200 ),
    ( memberchk(max_depth(Depth), Options), Depth > 0 -> abridged(Term, Depth, Shown) ; Shown = Term ),
    (   memberchk(variable_names(Names), Options)
    ->  \+ \+ ( name_each(Names), '$write'(Shown, spelling(Quoted, Plain, true, Spaced), Priority) )
    ;   '$write'(Shown, spelling(Quoted, Plain, Numbered, Spaced), Priority)
    ),
    ( setting(Options, fullstop, true) -> write(.), ( setting(Options, nl, true) -> nl ; write(' ') )
    ; setting(Options, nl, true) -> nl
    ; true
    ).

setting(Options, Name, Value) :-
    Option =.. [Name, Given],
    ( memberchk(Option, Options) -> ( is_of_type(boolean, Given) -> Value = Given ; '$wrong'(bool, Given) ) ; Value = false ).

name_each([]).
name_each([Name=Variable|Names]) :- ( var(Variable) -> Variable = '$VAR'(Name) ; true ), name_each(Names).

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

format(Format) :- format(Format, []).
format(Format, Arguments) :- ( is_list(Arguments) -> '$format'(Format, Arguments) ; '$format'(Format, [Arguments]) ).
format(Sink, Format, Arguments) :-
    ( compound(Sink) -> with_output_to(Sink, format(Format, Arguments)) ; need_output(Sink), format(Format, Arguments) ).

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
%! read(Term) -- Term is the next of the input, which ends with a full stop; at its end, end_of_file.
%! read(Stream, Term)
%! read_term(Term, Options) -- As read/1; variable_names(Names) gives Name=Variable for its variables.
%! read_term(Stream, Term, Options)
%! get_char(Char) -- Takes the next character of the input; at its end, end_of_file.
%! get_char(Stream, Char)
%! peek_char(Char) -- As get_char/1, leaving it there.
%! peek_char(Stream, Char)
%! get_code(Code) -- Takes the code of the next character of the input; at its end, -1.
%! get_code(Stream, Code)
%! get0(Code)
%! get_single_char(Code)
%! peek_code(Code) -- As get_code/1, leaving it there.
%! get(Code) -- As get_code/1, passing over spaces and line ends.
%! skip(Char) -- Passes over the input up to and including Char.
%! at_end_of_stream -- No input is left.
%! read_line_to_string(Stream, Line) -- Line is the next of the input, as a string; at its end, end_of_file.
%! read_line_to_codes(Stream, Line) -- As read_line_to_string/2, as codes.
%! current_input(Stream) -- Stream is the user's.
%! prompt(Old, New) -- Does nothing: the prompt of a top level is always the same.

read(Term) :- '$await_term', '$read'(Term, _).
read(Stream, Term) :- need_input(Stream), read(Term).

read_term(Term, Options) :-
    '$need_list'(Options), '$await_term', '$read'(Read, Names),
    ( memberchk(variable_names(Wanted), Options) -> Wanted = Names ; true ),
    ( memberchk(variables(Variables), Options) -> term_variables(Read, Variables) ; true ),
    Term = Read.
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

current_input(user_input).
prompt('', _).
