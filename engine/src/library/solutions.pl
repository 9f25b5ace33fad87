% All solutions.

%% control
%! findall(Template, 0:Goal, List) -- List has a copy of Template for each answer of Goal.
%! findall(Template, 0:Goal, List, Tail) -- Like findall/3, but List ends with Tail.
%! findnsols(Count, Template, 0:Goal, List) -- Like findall/3, for the first Count answers; on backtracking, for the next Count.
%! findnsols(Count, Template, 0:Goal, List, Tail)
%! bagof(Template, 0:Goal, List) -- Like findall/3, once for each value of the other variables of Goal; fails if there is no answer.
%! setof(Template, 0:Goal, Set) -- Like bagof/3, sorted and without duplicates.
%! aggregate_all(Operation, 0:Goal, Result) -- Result is the count, sum(X), max(X), min(X), bag(X) or set(X) over all answers of Goal.
%! aggregate_all(Operation, Discriminator, 0:Goal, Result) -- Like aggregate_all/3, over the distinct values of Discriminator.
%! aggregate(Operation, 0:Goal, Result) -- Like aggregate_all/3, grouped as by bagof/3.
%! aggregate(Operation, Discriminator, 0:Goal, Result) -- Like aggregate/3, over the distinct values of Discriminator.
%! foreach(0:Generator, 0:Goal) -- The conjunction of Goal for every answer of Generator.
%! group_by(Key, Template, 0:Goal, List) -- Like bagof/3, once for each value of Key.
%! order_by(Orders, 0:Goal) -- The answers of Goal, sorted by a list of asc(X) and desc(X).

findall(Template, Goal, List) :- findall(Template, Goal, List, []).
findall(Template, Goal, List, Tail) :-
    '$open_bag'(Bag),
    (   call(Goal), '$collect'(Bag, Template), fail
    ;   '$close_bag'(Bag, List, Tail)
    ).

findnsols(Count, Template, Goal, List) :- findnsols(Count, Template, Goal, List, []).

% No bag stays open while the caller has a chunk, because the caller may open bags of its own.
findnsols(Count, Template, Goal, List, Tail) :-
    ( nonvar(Count), Count = count(_) -> Wanted = Count ; Wanted = count(Count) ), Wanted = count(First), '$need_natural'(First),
    (   First =:= 0 -> List = Tail
    ;   copy_term(Template-Goal, Item-Copy), '$open_bag'(Bag), Chunk = chunk(Bag, 0),
        (   '$level'(Before), call(Copy), '$level'(After),
            Chunk = chunk(Open, Earlier), '$collect'(Open, Item), Size is Earlier + 1, '$nb_setarg'(2, Chunk, Size),
            (   After == Before -> !
            ;   arg(1, Wanted, Most), Size >= Most,
                ( true ; '$open_bag'(Next), '$nb_setarg'(1, Chunk, Next), '$nb_setarg'(2, Chunk, 0), fail )
            )
        ;   arg(1, Chunk, Open)
        ),
        '$close_bag'(Open, List, Tail)
    ).

group_by(Key, Template, Goal, List) :- variables_beyond(Goal, Key-Template, Others), bagof(Template, Others^Goal, List).

bagof(Template, Quantified, List) :-
    unquantified(Quantified, Goal, Template, Bound),
    variables_beyond(Goal, Bound, Free),
    (   Free == []
    ->  findall(Template, Goal, List), List \== []
    ;   Witness =.. [v|Free],
        findall(Witness-Template, Goal, Pairs),
        share_variables(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Witness-List, Groups)
    ).

setof(Template, Goal, Set) :- bagof(Template, Goal, List), sort(List, Set).

unquantified(Term, Goal, Bound0, Bound) :-
    (   nonvar(Term), Term = Variables^Inner -> unquantified(Inner, Goal, Bound0-Variables, Bound)
    ;   nonvar(Term), Term = _:Inner -> unquantified(Inner, Goal, Bound0, Bound)
    ;   Goal = Term, Bound = Bound0
    ).

% The variables of Term that Other does not have.
variables_beyond(Term, Other, Variables) :-
    term_variables(Other, Known), term_variables(Known-Term, All), append(Known, Variables, All).

% Witnesses that are variants become identical, so that sorting brings them together.
share_variables([], _).
share_variables([Witness-_|Pairs], Shared) :-
    term_variables(Witness, Variables), append(Variables, _, Shared), share_variables(Pairs, Shared).

aggregate_all(Operation, Goal, Result) :-
    need_operation(Operation),
    findall(Operation, Goal, Instances), aggregated(Operation, Instances, Result).

aggregate_all(Operation, Discriminator, Goal, Result) :-
    need_operation(Operation),
    findall(Discriminator-Operation, Goal, Pairs), sort(Pairs, Distinct),
    pairs_values(Distinct, Instances), aggregated(Operation, Instances, Result).

aggregate(Operation, Goal, Result) :-
    need_operation(Operation),
    bagof(Operation, Goal, Instances), aggregated(Operation, Instances, Result).

aggregate(Operation, Discriminator, Goal, Result) :-
    need_operation(Operation),
    setof(Discriminator-Operation, Goal, Pairs),
    pairs_values(Pairs, Instances), aggregated(Operation, Instances, Result).

need_operation(Operation) :-
    (   nonvar(Operation), is_operation(Operation) -> true
    ;   compound(Operation), \+ ( arg(_, Operation, Part), \+ ( nonvar(Part), is_operation(Part) ) ) -> true
    ;   var(Operation) -> '$raise'(instantiation_error)
    ;   '$raise'(domain_error(aggregate_template, Operation))
    ).

is_operation(count).
is_operation(sum(_)).
is_operation(bag(_)).
is_operation(set(_)).
is_operation(max(_)).
is_operation(min(_)).
is_operation(max(_, _)).
is_operation(min(_, _)).

aggregated(count, Instances, Count) :- !, length(Instances, Count).
aggregated(sum(_), Instances, Sum) :- !, column(Instances, 1, Values), sum_list(Values, Sum).
aggregated(bag(_), Instances, Bag) :- !, column(Instances, 1, Bag).
aggregated(set(_), Instances, Set) :- !, column(Instances, 1, Bag), sort(Bag, Set).
aggregated(Operation, Instances, Result) :- is_operation(Operation), !,
    functor(Operation, Name, Arity), Instances = [First|Others], arg(1, First, Expression), Start is Expression,
    best(Others, Name, Start, First, Value, Best),
    ( Arity =:= 1 -> Result = Value ; arg(2, Best, Witness), Found =.. [Name, Value, Witness], Result = Found ).
aggregated(Operations, Instances, Result) :-
    Operations =.. [Name|Parts], aggregated_columns(Parts, 1, Instances, Results), Result =.. [Name|Results].

aggregated_columns([], _, _, []).
aggregated_columns([Operation|Operations], At, Instances, [Result|Results]) :-
    column(Instances, At, Column), aggregated(Operation, Column, Result),
    Next is At + 1, aggregated_columns(Operations, Next, Instances, Results).

column([], _, []).
column([Term|Terms], At, [Value|Values]) :- arg(At, Term, Value), column(Terms, At, Values).

% The first instance of max or min whose expression has the best value, and that value.
best([], _, Value, Best, Value, Best).
best([Instance|Instances], Name, Y, Before, Value, Best) :-
    arg(1, Instance, Expression), X is Expression,
    (   ( Name == max -> X > Y ; X < Y ) -> best(Instances, Name, X, Instance, Value, Best)
    ;   best(Instances, Name, Y, Before, Value, Best)
    ).

foreach(Generator, Goal) :-
    variables_beyond(Goal, Generator, Shared),
    findall(Shared-Goal, Generator, Instances),
    call_each(Instances, Shared).

call_each([], _).
call_each([Shared-Goal|Instances], Shared) :- call(Goal), call_each(Instances, Shared).

order_by(Orders, Goal) :-
    '$need_list'(Orders), ( Orders == [] -> '$raise'(domain_error(non_empty_list, [])) ; true ),
    findall(Orders-Goal, Goal, Solutions), ordered(Orders, 1, Solutions, Sorted),
    member(Orders-Goal, Sorted).

% Sorts are stable, so the solutions are sorted by the last key first.
ordered([], _, Solutions, Solutions).
ordered([Order|Orders], At, Solutions, Sorted) :-
    (   var(Order) -> '$raise'(instantiation_error)
    ;   Order = asc(_) -> Direction = (@=<)
    ;   Order = desc(_) -> Direction = (@>=)
    ;   '$raise'(domain_error(order_specifier, Order))
    ),
    Next is At + 1, ordered(Orders, Next, Solutions, Partly),
    keyed_by_order(Partly, At, Keyed), sort(1, Direction, Keyed, Pairs), pairs_values(Pairs, Sorted).

keyed_by_order([], _, []).
keyed_by_order([Orders-Goal|Solutions], At, [Key-(Orders-Goal)|Keyed]) :-
    nth1(At, Orders, Key), keyed_by_order(Solutions, At, Keyed).
