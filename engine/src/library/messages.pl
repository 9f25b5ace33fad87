% Messages, debugging and the count of inferences.

%% output
%! print_message(Kind, Message) -- Gives a message: an error term, format(Format, Arguments), or a term that the program's prolog:message//1 turns into text.
%! print_message_lines(Stream, Prefix, Lines) -- Writes a list of Format-Arguments and nl, with Prefix before each line.
%! message_to_codes(Kind, Message, Codes) -- Gives the text of a message, and writes nothing.
%! message_to_string(Message, String)
%! ansi_format(Attributes, Format, Arguments) -- Like format/2. The output has no colours, because it does not go to a terminal.
%! time(0:Goal) -- Calls Goal, and writes how many inferences each answer has taken.

print_message(Kind, Message) :-
    must_be(nonvar, Kind), message_lines(Message, Lines, Hint),
    (   '$hook'(message_hook(Message, Kind, Lines)) -> true
    ;   Kind == silent -> true
    ;   ( Kind == error ; Kind == warning ), lines_text('', Lines, Text), '$warn'(Text, Hint) -> true
    ;   kind_prefix(Kind, Prefix), tell_user(Prefix, Lines)
    ).

message_to_codes(_, Message, Codes) :- message_to_string(Message, String), string_codes(String, Codes).
message_to_string(Message, String) :- message_lines(Message, Lines, _), lines_text('', Lines, String).

% Hint stays unbound unless the message is an error term.
message_lines(Message, Lines, Hint) :-
    (   nonvar(Message), '$hook'(message(Message, Own, [])) -> Lines = Own
    ;   subsumes_term(format(_, _), Message) -> Message = format(Format, Arguments), Lines = [Format-Arguments]
    ;   '$error_text'(Message, Text, Hint) -> Lines = ['~w'-[Text]]
    ;   Lines = ['~p'-[Message]]
    ).

kind_prefix(Kind, Prefix) :-
    (   memberchk(Kind-Own, [error-'ERROR: ', warning-'Warning: ', informational-'% ', information-'% ', debug(_)-'% '])
    ->  Prefix = Own
    ;   Prefix = ''
    ).

tell_user(Prefix, Lines) :- lines_text(Prefix, Lines, Text), '$notify'(Text).

% A format may raise an error, and with_output_to/2 then ends its capture.
lines_text(Prefix, Lines, Text) :-
    '$need_list'(Lines), append(Lines, [flush], Open),
    with_output_to(string(Text), print_message_lines(current_output, Prefix, Open)).

print_message_lines(Stream, Prefix, Lines) :-
    flush_output(Stream), '$need_list'(Lines),
    ( nonvar(Prefix), Prefix = kind(Kind) -> kind_prefix(Kind, Start) ; Start = Prefix ),
    ( Lines = [First|Rest], First == at_same_line -> true ; Rest = Lines, format('~N'), format(Start) ),
    write_lines(Rest, Start).

write_lines([], _) :- nl.
write_lines([Part|Parts], Prefix) :-
    ( Parts == [], Part == flush -> true ; Parts == [], Part == nl -> nl ; write_line_part(Part, Prefix), write_lines(Parts, Prefix) ).

write_line_part(Part, Prefix) :-
    (   Part == nl -> nl, format(Prefix)
    ;   Part == flush -> true
    ;   ( Part = Format-Arguments ; Part = ansi(_, Format, Arguments) ) -> format(Format, Arguments)
    ;   format(Part)
    ).

ansi_format(_, Format, Arguments) :- format(Format, Arguments).

% No name that starts with `$` counts as an inference, so the count is that of Goal alone.
time(Goal) :-
    '$inferences'(Start), Since = since(Start),
    '$guard'(Since, Flag), call(Goal), '$leave_guard'(Flag), '$report_inferences'(Since),
    ( var(Flag) -> true ; true ; '$inferences'(Again), '$nb_setarg'(1, Since, Again), fail ).

'$report_inferences'(since(Start)) :-
    '$inferences'(Now), Count is Now - Start,
    '$capture', ( Count =:= 1 -> '$format'('% 1 inference', []) ; '$format'('% ~D inferences', [Count]) ),
    '$captured'(string, Text), '$notify'(Text).

%% control
%! call_with_inference_limit(0:Goal, Limit, Result) -- Calls Goal with at most Limit inferences for each answer. Result is true, ! for the last answer, or inference_limit_exceeded.

% Each limit is the count at which the machine throws. An outer limit that comes first stays in force, and its exception passes.
call_with_inference_limit(Goal, Limit, Result) :-
    '$need_natural'(Limit), '$inference_limit'(Outer), '$tighten_limit'(Outer, Limit), '$guard'(limited(Outer), Flag),
    catch(Goal, inference_limit_exceeded, Found = inference_limit_exceeded), '$set_inference_limit'(Outer), '$leave_guard'(Flag),
    (   nonvar(Found) -> '$inferences'(Now), ( Now > Outer -> throw(Found) ; Result = Found )
    ;   var(Flag) -> Result = !
    ;   ( Result = true ; '$tighten_limit'(Outer, Limit), fail )
    ).

'$tighten_limit'(Outer, Limit) :- '$inferences'(Now), Last is min(Outer, Now + Limit), '$set_inference_limit'(Last).

%% count
%! statistics(Key, Value) -- With the key inferences, Value is their number so far. There is no clock, so any other key is an error.
%! statistics -- Writes the number of inferences so far.

statistics(Key, Value) :-
    (   Key == inferences -> '$inferences'(Value)
    ;   must_be(atom, Key),
        '$unavailable'('the key `~w` of `statistics/2`', Key, 'a program has no clock; the key `inferences` and `time/1` count its work')
    ).

statistics :- '$report_inferences'(since(0)).

%% change
%! debug(Topic, Format, Arguments) -- Writes a line, if Topic is switched on.
%! debug(Topic) -- Switches a topic on.
%! nodebug(Topic) -- Switches a topic off.
%! debugging(Topic) -- Topic is switched on.
%! debugging(Topic, State) -- Topic has been switched on or off, and State is true or false.
%! debugging -- Writes the topics that are switched on.

debug(Topic, Format, Arguments) :- ( \+ debugging(Topic) -> true ; tell_user('% ', [Format-Arguments]) ).

debug(Topic) :- switch_topic(Topic, true).
nodebug(Topic) :- switch_topic(Topic, false).

debugging(Topic) :- debugging(Topic, true).
debugging(Topic, State) :- '$state'('$topics', Topics), member(Topic-State, Topics).
debugging :- ( debugging(Topic), tell_user('% ', ['debugging ~p'-[Topic]]), fail ; true ).

% Every known topic that unifies with Topic gets the state. If there is none, Topic becomes known.
switch_topic(Topic, State) :-
    '$state'('$topics', Old),
    ( \+ memberchk(Topic-_, Old) -> append(Old, [Topic-State], New) ; switched_topics(Old, Topic, State, New) ),
    '$set_global'('$topics', New).

switched_topics([], _, _, []).
switched_topics([Known-Old|Topics], Topic, State, [Known-New|Rest]) :-
    ( \+ Known = Topic -> New = Old ; New = State ), switched_topics(Topics, Topic, State, Rest).
