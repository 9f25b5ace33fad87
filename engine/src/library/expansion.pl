% The hooks term_expansion/2 and goal_expansion/2, as the loader calls them: see prolog/expansion.rs.

%% change
%$ $expand(Sentence, Result)

% Result is the list of sentences that take the place of Sentence, or `same` if no hook changes it.
'$expand'(Sentence, Result) :-
    (   '$hook'(term_expansion(Sentence, Made))
    ->  expansion_sentences(Made, Sentences, []), expansion_of_all(Sentences, Result)
    ;   expansion_of_goals(Sentence, Expanded) -> Result = [Expanded]
    ;   Result = same
    ).

expansion_sentences(Made, Sentences, Tail) :-
    (   Made == [] -> Sentences = Tail
    ;   nonvar(Made), Made = [First|Rest] -> expansion_sentences(First, Sentences, Middle), expansion_sentences(Rest, Middle, Tail)
    ;   callable(Made) -> Sentences = [Made|Tail]
    ;   '$wrong'(callable, Made)
    ).

expansion_of_all([], []).
expansion_of_all([Sentence|Sentences], [Result|Results]) :-
    ( expansion_of_goals(Sentence, Result) -> true ; Result = Sentence ), expansion_of_all(Sentences, Results).

% Fails if goal_expansion/2 changes no goal of the sentence.
expansion_of_goals(Sentence, Expanded) :-
    current_predicate(goal_expansion/2), nonvar(Sentence),
    ( Sentence = (_ --> _) -> dcg_translate_rule(Sentence, Clause) ; Clause = Sentence ),
    expansion_body(Clause, Body, Expanded, New), expand_goal(Body, New), New \== Body.

expansion_body((Head :- Body), Body, (Head :- New), New).
expansion_body((Head => Body), Body, (Head => New), New).
expansion_body((:- Body), Body, (:- New), New).
