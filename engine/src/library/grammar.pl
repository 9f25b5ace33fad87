% Grammars, and the expansion of terms.

%% pure
%! phrase(2:Body, List) -- The grammar Body matches the whole List.
%! phrase(2:Body, List, Rest) -- The grammar Body matches the start of List, and Rest is what remains.
%! call_dcg(2:Body, State, NewState) -- Like phrase/3, for states that need not be lists.
%! dcg_translate_rule(Rule, Clause) -- Clause is the translation of the grammar rule.
%! dcg_translate_rule(Rule, Place, Clause, NewPlace) -- Like dcg_translate_rule/2. Terms have no places here, so both stay unbound.
%! non_terminal(Indicator) -- Does nothing. expand_term/2 puts this declaration before the rule of a new nonterminal.

phrase(Body, List) :- phrase(Body, List, []).
phrase(Body, Words, Rest) :-
    ( string(Words) -> string_codes(Words, List) ; need_tokens(Words), List = Words ), need_tokens(Rest),
    call_dcg(Body, List, Rest).

call_dcg(Body, From, To) :- ( var(Body) -> '$raise'(instantiation_error) ; grammar_goal(Body, From, To, Goal), call(Goal) ).

need_tokens(List) :- ( ( var(List) ; List = [] ; List = [_|_] ) -> true ; '$wrong'(list, List) ).

dcg_translate_rule(Rule, Place, Clause, _) :-
    ( var(Place) -> dcg_translate_rule(Rule, Clause) ; '$raise'(uninstantiation_error(Place)) ).

dcg_translate_rule((Left --> Body), Clause) :-
    (   nonvar(Left), Left = (Name, PutBack)
    ->  with_lists(Name, From, To, Head), grammar_goal(Body, From, Rest, First), grammar_goal(PutBack, To, Rest, Last),
        Goal = (First, Last)
    ;   with_lists(Left, From, To, Head), grammar_goal(Body, From, To, Goal)
    ),
    Clause = (Head :- Goal).

grammar_goal(Body, From, To, phrase(Body, From, To)) :- var(Body), !.
grammar_goal(Module:Body, From, To, Module:Goal) :- !, grammar_goal(Body, From, To, Goal).
grammar_goal((A, B), From, To, (GA, GB)) :- !, grammar_goal(A, From, Mid, GA), grammar_goal(B, Mid, To, GB).
grammar_goal((A ; B), From, To, (GA ; GB)) :- !, grammar_goal(A, From, To, GA), grammar_goal(B, From, To, GB).
grammar_goal('|'(A, B), From, To, Goal) :- !, grammar_goal((A ; B), From, To, Goal).
grammar_goal((A -> B), From, To, (GA -> GB)) :- !, grammar_goal(A, From, Mid, GA), grammar_goal(B, Mid, To, GB).
grammar_goal((A *-> B), From, To, (GA *-> GB)) :- !, grammar_goal(A, From, Mid, GA), grammar_goal(B, Mid, To, GB).
grammar_goal(\+ A, From, To, (\+ GA, To = From)) :- !, grammar_goal(A, From, _, GA).
grammar_goal({Goal}, From, To, (Goal, To = From)) :- !.
grammar_goal({}, From, To, From = To) :- !.
grammar_goal(!, From, To, (!, To = From)) :- !.
grammar_goal([], From, To, From = To) :- !.
grammar_goal([Word|Words], From, To, Goal) :- !,
    '$skip_list'(Words, _, Tail),
    (   Tail == [] -> append([Word|Words], To, List), Goal = (From = List)
    ;   var(Tail) -> Goal = append([Word|Words], To, From)
    ;   '$wrong'(list_or_partial_list, [Word|Words])
    ).
grammar_goal(Text, From, To, From = List) :- string(Text), !, string_codes(Text, Codes), append(Codes, To, List).
grammar_goal(Name, From, To, Goal) :- with_lists(Name, From, To, Goal).

% The goal of a nonterminal.
with_lists(Name, From, To, Goal) :-
    (   \+ callable(Name) -> '$wrong'(callable, Name)
    ;   Name = Module:Plain -> Goal = Module:Inner, with_lists(Plain, From, To, Inner)
    ;   is_grammar_syntax(Name) -> '$raise'(permission_error(define, dcg_nonterminal, Name))
    ;   Name =.. Parts, append(Parts, [From, To], All), Goal =.. All
    ).

is_grammar_syntax([_|_]).
is_grammar_syntax((_, _)).
is_grammar_syntax((_ ; _)).
is_grammar_syntax((_ -> _)).
is_grammar_syntax((_ --> _)).
is_grammar_syntax({_}).
is_grammar_syntax(!).

non_terminal(_).

%% change
%! expand_term(Term, Expanded) -- Applies the program's term_expansion/2, translates grammar rules, and applies expand_goal/2 to the bodies.
%! expand_goal(Goal, Expanded) -- Applies the program's goal_expansion/2 to Goal and to the goals within it.

expand_term(Term, Expanded) :-
    (   var(Term) -> Result = Term
    ;   ( '$hook'(term_expansion(Term, New)) -> true ; New = Term ),
        ( is_list(New) -> expanded_clauses(New, Result) ; expanded_clauses([New], All), ( All = [Result] -> true ; Result = All ) )
    ),
    Expanded = Result.

expanded_clauses([], []).
expanded_clauses([Term|Terms], Clauses) :-
    (   var(Term) -> Clauses = [Term|Rest]
    ;   dcg_translate_rule(Term, (Head :- Body))
    ->  expand_goal(Body, Goal), '$unqualified'(Head, Plain), functor(Plain, Name, Arity),
        ( current_predicate(Name/Arity) -> Clauses = Own ; Clauses = [(:- non_terminal(user:Name/Arity))|Own] ),
        Own = [(Head :- Goal)|Rest]
    ;   Term = (Head :- Body) -> expand_goal(Body, Goal), Clauses = [(Head :- Goal)|Rest]
    ;   Term = (:- Body) -> expand_goal(Body, Goal), Clauses = [(:- Goal)|Rest]
    ;   Clauses = [Term|Rest]
    ),
    expanded_clauses(Terms, Rest).

expand_goal(Goal, Expanded) :-
    ( current_predicate(goal_expansion/2) -> expanded_goal(Goal, [], Result) ; Result = Goal ), Expanded = Result.

% Done has the goals that Goal was made from. None of them is expanded a second time, so an expansion may contain its own goal.
expanded_goal(Goal, Done, Expanded) :-
    (   \+ callable(Goal) -> Expanded = Goal
    ;   \+ ( member(Earlier, Done), Earlier == Goal ), '$hook'(goal_expansion(Goal, New)) -> expanded_goal(New, [Goal|Done], Expanded)
    ;   Goal =.. [Name|Arguments],
        ( memberchk(Name, [',', ;, ->, *->]) -> Places = [0, 1] ; '$goal_places'(Goal, Places) ),
        expanded_arguments(Arguments, 0, Places, Done, Results), Expanded =.. [Name|Results]
    ).

expanded_arguments([], _, _, _, []).
expanded_arguments([Argument|Arguments], At, Places, Done, [Result|Results]) :-
    ( memberchk(At, Places) -> expanded_goal(Argument, Done, Result) ; Result = Argument ),
    Next is At + 1, expanded_arguments(Arguments, Next, Places, Done, Results).
