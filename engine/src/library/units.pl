% Unit tests.
%
% The loader checks the units and their options, and keeps them as terms: see program/written.rs. A verdict is
% Outcome(Format, Arguments), where the two parts make the reason. An argument is a text, or shown(Term).

%% change
%! run_tests -- Runs the tests of all units, reports on them, and fails if a test has failed.
%! run_tests(Tests) -- The same for a unit, for Unit:Test or Unit:[Test, …], or for a list of those.

% A goal that findall/3 or catch/3 gets is the program's, so the predicates of this file cannot stand in one.
run_tests :-
    '$open_bag'(Bag), ( unit_entry(_, _, unit(Unit, _)), '$collect'(Bag, Unit), fail ; '$close_bag'(Bag, Units, []) ),
    run_tests(Units).

run_tests(Tests) :-
    '$open_bag'(Bag),
    (   unit_chosen(Tests, Unit, Chosen), unit_run(Unit, Chosen, Outcome), '$collect'(Bag, Outcome), fail
    ;   '$close_bag'(Bag, Outcomes, [])
    ),
    msort(Outcomes, Sorted), clumped(Sorted, Counts), format('~N'), unit_summary(Counts),
    \+ memberchk(failed, Outcomes).

unit_entry(Index, Line, Entry) :-
    between(0, inf, Index), ( '$unit_entry'(Index, Line, Found) -> Entry = Found ; !, fail ).

% Chosen is a list of names of tests. If it is unbound, it has every name.
unit_chosen(Tests, Unit, Chosen) :-
    (   is_list(Tests) -> member(One, Tests), unit_chosen(One, Unit, Chosen)
    ;   nonvar(Tests), Tests = Unit:Names -> must_be(atom, Unit), ( is_list(Names) -> Chosen = Names ; Chosen = [Names] )
    ;   must_be(atom, Tests), Unit = Tests
    ).

% Has a solution for each result of a test in the unit.
unit_run(Unit, Chosen, Outcome) :-
    ( unit_entry(_, _, unit(Unit, Shared)) -> true ; '$raise'(existence_error(unit_test, Unit)) ),
    copy_term(Shared, Unused), unit_prepare(Shared, 'its unit', Readiness),
    (   unit_entry(Index, Line, test(Unit, Name, Options, Body, Names)), \+ \+ memberchk(Name, Chosen),
        unit_after_setup(Options, Body, Own), unit_after_setup(Unused, Own, Goal),
        Test = test(Index, Unit, Line, Name, Goal, Names),
        (   Readiness \== ready -> unit_label(Test, [], Label), unit_report(Test, Label, Readiness, Outcome)
        ;   unit_case(Test, Options, Body, Outcome)
        )
    ;   Readiness == ready, unit_step(cleanup, Shared, _), fail
    ).

unit_after_setup(Options, Body, Goal) :- ( memberchk(setup(Setup), Options) -> Goal = (Setup, Body) ; Goal = Body ).

% Has a solution for each case of a test.
unit_case(Test, Options, Body, Outcome) :-
    Test = test(Index, _, _, _, _, Names),
    ( memberchk(forall(Cases), Options), \+ memberchk(blocked(_), Options) -> true ; Cases = true ),
    unit_names_in(Cases, Names, Varied),
    catch(Cases, Ball, true),
    (   nonvar(Ball)
    ->  unit_label(Test, [], Label), Verdict = failed('its `forall` raises `~w`', [shown(Ball)])
    ;   unit_label(Test, Varied, Label), Label = Title-Query,
        '$test_result'(Index, unfinished, Title, 'the run has stopped within this test', Query),
        unit_prepare(Options, it, Readiness),
        ( Readiness == ready -> unit_try(Options, Body, Names, Verdict) ; Verdict = Readiness )
    ),
    unit_report(Test, Label, Verdict, Outcome).

% Readiness is `ready`, or the verdict for a test that is not run. As in SWI-Prolog, a setup that does not succeed
% fails no test.
unit_prepare(Options, Subject, Readiness) :-
    (   memberchk(blocked(Why), Options) -> Readiness = skipped('~w is blocked: ~w', [Subject, Why])
    ;   unit_step(condition, Options, Trouble),
        ( Trouble == none -> Step = setup, unit_step(setup, Options, Last) ; Step = condition, Last = Trouble ),
        (   Last = Format-Arguments
        ->  atom_concat('~w has a ~w that ', Format, Whole), Readiness = skipped(Whole, [Subject, Step|Arguments])
        ;   Readiness = ready
        )
    ).

% Calls the goal of an option once, if there is such an option. Trouble is `none`, or Format-Arguments.
unit_step(Name, Options, Trouble) :-
    Option =.. [Name, Goal],
    (   \+ memberchk(Option, Options) -> Trouble = none
    ;   memberchk(Option, Options), catch(Goal, Ball, true)
    ->  ( var(Ball) -> Trouble = none ; Trouble = 'raises `~w`'-[shown(Ball)] )
    ;   Trouble = fails-[]
    ).

unit_try(Options, Body, Names, Verdict) :-
    ( member(Option, Options), unit_expected(Option, Expected) -> true ; Expected = true(true) ),
    unit_check_text(Expected, Names, Written),
    unit_observe(Expected, Body, Seen), unit_judge(Expected, Seen, Written, Plain),
    unit_step(cleanup, Options, Trouble),
    (   memberchk(fixme(Why), Options)
    ->  ( Plain = failed(_, _) -> Now = fails ; Now = passes ), Verdict = fixme('~w; at present it ~w', [Why, Now])
    ;   Plain \== passed -> Verdict = Plain
    ;   Trouble = Format-Arguments -> atom_concat('its cleanup ', Format, Whole), Verdict = passed(Whole, Arguments)
    ;   Seen == succeeded(open), \+ memberchk(nondet, Options)
    ->  Verdict = passed('its goal leaves a choice point; if you intend that, add the option `nondet`', [])
    ;   Verdict = passed('', [])
    ).

unit_expected(true(Check), true(Check)).
unit_expected(fail, fail).
unit_expected(throws(Ball), throws(Ball)).
unit_expected(exception(Ball), throws(Ball)).
unit_expected(error(Formal), throws(error(Formal, _))).
unit_expected(error(Formal, Context), throws(error(Formal, Context))).
unit_expected(all(Check), solutions(all, Check)).
unit_expected(set(Check), solutions(set, Check)).
unit_expected(Check, true(Check)) :- functor(Check, Name, 2), Name \== error.

% The text of a check before the goal binds its variables, with the names of those variables.
unit_check_text(Expected, Names, Text-Checked) :-
    ( Expected = true(Check) -> unit_brief(Names, Check, Text), unit_names_in(Check, Names, Checked) ; true ).

unit_observe(solutions(_, Check), Body, Seen) :- !,
    arg(1, Check, Template), catch(( findall(Template, Body, Found), Seen = found(Found) ), Ball, Seen = raised(Ball)).
unit_observe(_, Body, Seen) :-
    (   '$level'(Before), catch(Body, Ball, true), '$level'(After)
    ->  ( nonvar(Ball) -> Seen = raised(Ball) ; Before == After -> Seen = succeeded(closed) ; Seen = succeeded(open) )
    ;   Seen = failed
    ).

% The verdict is `passed`, or failed(Format, Arguments).
unit_judge(throws(Wanted), Seen, _, Verdict) :- !,
    (   Seen = raised(Ball), subsumes_term(Wanted, Ball) -> Verdict = passed
    ;   Seen = raised(Ball) -> Verdict = failed('its goal should raise `~w`, but raises `~w`', [shown(Wanted), shown(Ball)])
    ;   ( Seen == failed -> Does = fails ; Does = succeeds ),
        Verdict = failed('its goal should raise `~w`, but ~w', [shown(Wanted), Does])
    ).
unit_judge(_, raised(Ball), _, failed(Format, [shown(Culprit)])) :- !,
    (   subsumes_term(error(assertion_error(fail, _), _), Ball)
    ->  Ball = error(assertion_error(_, Goal), _), '$unqualified'(Goal, Culprit), Format = 'the assertion `~w` fails'
    ;   subsumes_term(error(existence_error(procedure, _), _), Ball)
    ->  Ball = error(existence_error(_, Culprit), _), Format = 'its goal calls `~w`, which has no clauses'
    ;   unit_culprit(Ball, Culprit), Format = 'its goal raises `~w`'
    ).
unit_judge(fail, Seen, _, Verdict) :- !,
    ( Seen == failed -> Verdict = passed ; Verdict = failed('its goal should fail, but succeeds', []) ).
unit_judge(_, failed, _, failed('its goal fails', [])) :- !.
unit_judge(true(Check), _, Text-Checked, Verdict) :- !,
    (   unit_check(Check, Verdict) -> true
    ;   Checked == [] -> Verdict = failed('`~w` does not hold', [Text])
    ;   unit_bindings(Checked, Values), Verdict = failed('`~w` does not hold for `~w`', [Text, Values])
    ).
unit_judge(solutions(Kind, Check), found(All), _, Verdict) :-
    Check =.. [Test, _, Given],
    ( Kind == set, is_list(Given) -> sort(All, Found), sort(Given, Wanted) ; Found = All, Wanted = Given ),
    (   unit_check(maplist(Test, Found, Wanted), Verdict) -> true
    ;   Verdict = failed('the answers should be `~w`, but are `~w`', [shown(Wanted), shown(Found)])
    ).

unit_check(Check, Verdict) :-
    catch(Check, Ball, true),
    ( var(Ball) -> Verdict = passed ; unit_culprit(Ball, Culprit), Verdict = failed('its check raises `~w`', [shown(Culprit)]) ).

unit_culprit(Ball, Culprit) :- ( Ball = error(Formal, _) -> Culprit = Formal ; Culprit = Ball ).

% Title-Query: the name of a test with the values of its case, and its goal as a query.
unit_label(test(_, _, _, Name, Goal, Names), Varied, Title-Query) :-
    (   Varied == [] -> format(atom(Title), '~w', [Name])
    ;   unit_bindings(Varied, Values), format(atom(Title), '~w (~w)', [Name, Values])
    ),
    unit_text(Names, Goal, Query).

unit_report(test(Index, Unit, Line, _, _, _), Title-Query, Verdict, Outcome) :-
    Verdict =.. [Outcome, Format, Arguments],
    unit_arguments(Arguments, Texts), format(atom(Reason), Format, Texts),
    '$test_result'(Index, Outcome, Title, Reason, Query),
    (   Reason == '' -> true
    ;   unit_words(All), memberchk(Outcome-Words, All), format('~NTest ~w:~w on line ~d ~w: ~w.~n', [Unit, Title, Line, Words, Reason])
    ).

unit_arguments([], []).
unit_arguments([Argument|Arguments], [Text|Texts]) :-
    ( nonvar(Argument), Argument = shown(Term) -> unit_brief([], Term, Text) ; Text = Argument ),
    unit_arguments(Arguments, Texts).

unit_words([passed-passed, failed-failed, skipped-skipped, fixme-'marked as fixme']).

unit_summary([]) :- !, writeln('No test was run.').
unit_summary([passed-1]) :- !, writeln('The test passed.').
unit_summary([passed-2]) :- !, writeln('Both tests passed.').
unit_summary([passed-Count]) :- !, format('All ~d tests passed.~n', [Count]).
unit_summary(Counts) :-
    unit_words(All),
    findall(Part, ( member(Outcome-Words, All), memberchk(Outcome-Count, Counts), atomic_list_concat([Count, Words], ' ', Part) ), Parts),
    atomic_list_concat(Parts, ', ', Text), format('Tests: ~w.~n', [Text]).

% The entries of Names for the named variables that are unbound and occur in a term.
unit_names_in(Term, Names, Found) :- term_variables(Term, Variables), unit_names_among(Names, Variables, Found).

unit_names_among([], _, []).
unit_names_among([Name=Variable|Names], Variables, Found) :-
    ( Name \== '_', member(Other, Variables), Other == Variable -> Found = [Name=Variable|Rest] ; Found = Rest ),
    unit_names_among(Names, Variables, Rest).

unit_bindings([Name=Value|Names], Text) :-
    unit_brief([], Value, Shown),
    ( Names == [] -> Rest = [] ; unit_bindings(Names, Others), Rest = [', ', Others] ),
    atomic_list_concat([Name, ' = ', Shown|Rest], Text).

unit_brief(Names, Term, Text) :-
    unit_text(Names, Term, Whole),
    ( sub_atom(Whole, 0, 300, After, Start), After > 0 -> atom_concat(Start, '…', Text) ; Text = Whole ).

% A term as text. A variable that Names does not have is written as _1, _2 and so on. The copy has no constraints,
% which naming its variables would wake.
unit_text(Given, Original, Text) :-
    copy_term(Given-Original, Names-Term, _),
    term_variables(Term, Variables), unit_numbered(Variables, 1, Numbered), unit_unbound(Names, Numbered, All),
    with_output_to(atom(Text), write_term(Term, [quoted(true), variable_names(All)])).

unit_numbered([], _, []).
unit_numbered([Variable|Variables], N, [Name=Variable|Names]) :- atom_concat('_', N, Name), Next is N + 1, unit_numbered(Variables, Next, Names).

unit_unbound([], Tail, Tail).
unit_unbound([Name=Value|Names], Tail, All) :- ( var(Value) -> All = [Name=Value|Rest] ; All = Rest ), unit_unbound(Names, Tail, Rest).
