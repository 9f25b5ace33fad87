% An expert system that diagnoses a car, asking each question once and remembering the answer.
% input: no. maybe. yes. y. n. yes.

:- op(900, fx, if).
:- op(890, xfx, then).
:- op(880, xfy, and).
:- op(200, fy, no).
:- dynamic known/2.

if no engine_turns and no lights_work then fault(flat_battery).
if no engine_turns and lights_work then starter_circuit.
if starter_circuit and clicking_sound and corroded_terminals then fault(bad_contact).
if starter_circuit and clicking_sound and battery_is_new then fault(starter_motor).
if engine_turns and no fuel_in_tank then fault(empty_tank).

holds(A and B) :- !, holds(A), holds(B).
holds(no A) :- !, \+ holds(A).
holds(Fact) :- (if _ then Fact), !, (if Condition then Fact), holds(Condition).
holds(Fact) :- known(Fact, Answer), !, Answer == yes.
holds(Fact) :- ask(Fact, Answer), assertz(known(Fact, Answer)), Answer == yes.

ask(Fact, Answer) :-
    atomic_list_concat(Words, '_', Fact),
    atomic_list_concat(Words, ' ', Question),
    format("~w? (yes/no) ", [Question]),
    flush_output,
    read(Reply),
    nl,
    (   means(Reply, Answer)
    ->  true
    ;   format("Please answer yes or no, not ~q.~n", [Reply]),
        ask(Fact, Answer)
    ).

means(Reply, yes) :- memberchk(Reply, [yes, y]).
means(Reply, no) :- memberchk(Reply, [no, n, end_of_file]).

diagnose(Fault) :-
    retractall(known(_, _)),
    (   (if Condition then fault(Fault)), holds(Condition)
    ->  format("Diagnosis: ~w, since ~w.~n", [Fault, Condition])
    ;   Fault = unknown
    ),
    listing(known/2).

?- diagnose(Fault).
