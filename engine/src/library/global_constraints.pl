% Constraints on lists of integers.

:- op(740, yfx, #\/).
:- op(700, xfx, [#=, #\=, #<, #=<, #>, #>=, in, ins]).
:- op(450, xfx, ..).

%% constraint
%! all_different(List) -- No two items of List are equal. It removes a value from the others when an item is bound to it.
%! all_distinct(List) -- The same, but it removes every value that cannot be part of an answer.
%! sum(List, Relation, Expression) -- The sum of List is in the Relation, such as #=, to Expression.
%! scalar_product(Coefficients, List, Relation, Expression) -- The same for the sum of each item times its coefficient.
%! element(N, List, X) -- X is the Nth item of List, counting from 1.
%! tuples_in(Tuples, Rows) -- Each list in Tuples is one of the lists of integers in Rows.
%! global_cardinality(List, Pairs) -- For each Key-Count of Pairs, Key occurs Count times in List. No other value occurs.
%! global_cardinality(List, Pairs, Options) -- The same, with the options consistency(value) and cost(Cost, Matrix).
%! circuit(Successors) -- The Nth item is the node after node N, on one cycle through all nodes.
%! cumulative(Tasks) -- No two of the Tasks overlap. Each is task(Start, Duration, End, Consumption, Name).
%! cumulative(Tasks, Options) -- With [limit(L)], the tasks that run at any one time consume at most L.
%! serialized(Starts, Durations) -- No two tasks with these starts and durations overlap.
%! disjoint2(Rectangles) -- No two of the Rectangles overlap. Each is a term such as r(X, Width, Y, Height).
%! chain(List, Relation) -- Each item of List is in the Relation, such as #<, to the next.
%! lex_chain(Lists) -- The Lists are in ascending lexicographic order. Equal lists are allowed.

all_different(List) :- '$fd_terms'(List), '$fd_post'(all_different, List).
all_distinct(List) :- '$fd_terms'(List), '$fd_post'(all_distinct, List).

sum(List, Relation, Expression) :-
    '$fd_terms'(List), fd_ones(List, Coefficients), scalar_product(Coefficients, List, Relation, Expression).

fd_ones([], []).
fd_ones([_|Items], [1|Ones]) :- fd_ones(Items, Ones).

scalar_product(Coefficients, List, Relation, Expression) :-
    must_be(list(integer), Coefficients), '$fd_terms'(List), must_be(callable, Relation),
    ( memberchk(Relation, [#=, #\=, #<, #=<, #>, #>=]) -> true ; '$raise'(domain_error(scalar_product_relation, Relation)) ),
    fd_products(Coefficients, List, 0, Sum),
    fd_relate(Relation, Sum, Expression).

fd_products([], [], Sum, Sum).
fd_products([Coefficient|Coefficients], [X|Xs], Sum0, Sum) :- fd_products(Coefficients, Xs, Sum0 + Coefficient * X, Sum).

fd_relate(#=, X, Y) :- X #= Y.
fd_relate(#\=, X, Y) :- X #\= Y.
fd_relate(#<, X, Y) :- X #< Y.
fd_relate(#=<, X, Y) :- X #=< Y.
fd_relate(#>, X, Y) :- X #> Y.
fd_relate(#>=, X, Y) :- X #>= Y.

element(N, List, X) :- '$need_list'(List), '$fd_terms'([N, X|List]), '$fd_post'(element, [N, X|List]).

tuples_in(Tuples, Rows) :- must_be(list(list), Tuples), must_be(list(list(integer)), Rows), fd_tuples(Tuples, Rows).

fd_tuples([], _).
fd_tuples([Tuple|Tuples], Rows) :- '$fd_terms'(Tuple), '$fd_post'(tuples_in, [Rows|Tuple]), fd_tuples(Tuples, Rows).

global_cardinality(List, Pairs) :- global_cardinality(List, Pairs, []).
global_cardinality(List, Pairs, Options) :-
    '$fd_terms'(List), '$need_list'(Pairs), '$need_list'(Options),
    fd_keys_and_counts(Pairs, Keys, Operands, List, 1..0, Domain),
    length(Keys, Count), sort(Keys, Distinct),
    ( length(Distinct, Count) -> true ; '$raise'(domain_error(gcc_unique_key_pairs, Pairs)) ),
    List ins Domain,
    fd_cardinality_options(Options, List, Keys, Kind),
    ( var(Kind) -> Kind = global_cardinality ; true ),
    '$fd_post'(Kind, [Count|Operands]).

fd_keys_and_counts([], [], Tail, Tail, Domain, Domain).
fd_keys_and_counts([Pair|Pairs], [Key|Keys], [Key, Count|Operands], Tail, Domain0, Domain) :-
    ( Pair = Key-Count -> '$need_integer'(Key), '$fd_terms'([Count]) ; '$raise'(domain_error(gcc_pair, Pair)) ),
    fd_keys_and_counts(Pairs, Keys, Operands, Tail, Domain0 \/ Key, Domain).

fd_cardinality_options([], _, _, _).
fd_cardinality_options([Option|Options], List, Keys, Kind) :-
    (   var(Option) -> '$raise'(instantiation_error)
    ;   Option == consistency(value) -> Kind = counting
    ;   Option = cost(Cost, Matrix)
    ->  must_be(list(list(integer)), Matrix), fd_key_costs(List, Matrix, Keys, Costs), sum(Costs, #=, Cost)
    ;   '$raise'(domain_error(global_cardinality_option, Option))
    ),
    fd_cardinality_options(Options, List, Keys, Kind).

fd_key_costs([], [], _, []).
fd_key_costs([X|Xs], [Row|Rows], Keys, [Cost|Costs]) :-
    element(N, Keys, X), element(N, Row, Cost), fd_key_costs(Xs, Rows, Keys, Costs).

circuit(Successors) :-
    '$fd_terms'(Successors), length(Successors, Count), Successors ins 1..Count,
    ( Count =< 1 -> true ; fd_no_own_successor(Successors, 1), '$fd_post'(circuit, Successors) ).

fd_no_own_successor([], _).
fd_no_own_successor([X|Xs], Node) :- X #\= Node, Next is Node + 1, fd_no_own_successor(Xs, Next).

cumulative(Tasks) :- cumulative(Tasks, []).
cumulative(Tasks, Options) :-
    '$need_list'(Tasks), '$need_list'(Options),
    (   Options == [] -> Limit = 1
    ;   Options = [limit(Limit)] -> '$need_integer'(Limit)
    ;   '$raise'(domain_error(cumulative_options_empty_or_limit, Options))
    ),
    ( Tasks == [] -> true ; fd_tasks(Tasks, Operands), '$fd_post'(cumulative, [Limit|Operands]) ).

fd_tasks([], []).
fd_tasks([task(Start, Duration, End, Consumption, _)|Tasks], [Start, Duration, End, Consumption|Operands]) :-
    '$fd_terms'([Start, Duration, End, Consumption]),
    Duration #> 0, End #= Start + Duration, '$need_finite_domains'([Start, End]),
    fd_tasks(Tasks, Operands).

serialized(Starts, Durations) :-
    must_be(list(integer), Durations), '$fd_terms'(Starts), fd_serialized(Starts, Durations).

fd_serialized([], []).
fd_serialized([Start|Starts], [Duration|Durations]) :-
    Duration >= 0, fd_before_or_after(Starts, Durations, Start, Duration), fd_serialized(Starts, Durations).

fd_before_or_after([], [], _, _).
fd_before_or_after([Other|Starts], [Length|Durations], Start, Duration) :-
    Start + Duration #=< Other #\/ Other + Length #=< Start,
    fd_before_or_after(Starts, Durations, Start, Duration).

disjoint2(Rectangles) :- '$need_list'(Rectangles), fd_disjoint(Rectangles).

fd_disjoint([]).
fd_disjoint([Rectangle|Others]) :- fd_beside(Others, Rectangle), fd_disjoint(Others).

fd_beside([], _).
fd_beside([Other|Others], Rectangle) :-
    Rectangle =.. [_, X, W, Y, H], Other =.. [_, OtherX, OtherW, OtherY, OtherH],
    X + W #=< OtherX #\/ OtherX + OtherW #=< X #\/ Y + H #=< OtherY #\/ OtherY + OtherH #=< Y,
    fd_beside(Others, Rectangle).

chain(List, Relation) :-
    '$fd_terms'(List), must_be(ground, Relation),
    ( memberchk(Relation, [#=, #<, #=<, #>, #>=]) -> true ; '$raise'(domain_error(chain_relation, Relation)) ),
    ( List = [First|Rest] -> fd_chain(Rest, First, Relation) ; true ).

fd_chain([], _, _).
fd_chain([X|Xs], Before, Relation) :- fd_relate(Relation, Before, X), fd_chain(Xs, X, Relation).

lex_chain(Lists) :- must_be(list(list), Lists), ( Lists = [First|Rest] -> fd_lex_chain(Rest, First) ; true ).

fd_lex_chain([], _).
fd_lex_chain([List|Lists], Before) :-
    same_length(Before, List), append(Before, List, Operands), '$fd_terms'(Operands),
    '$fd_post'(lex_chain, Operands), fd_lex_chain(Lists, List).

%% pure
%! transpose(Rows, Columns) -- Columns has the columns of Rows, which is a list of lists of the same length.

transpose(Rows, Columns) :-
    must_be(list(list), Rows),
    ( Rows = [First|_] -> fd_columns(First, Rows, Columns) ; Columns = [] ).

fd_columns([], Rows, []) :- fd_all_empty(Rows).
fd_columns([_|Items], Rows, [Column|Columns]) :- fd_first_column(Rows, Column, Rests), fd_columns(Items, Rests, Columns).

fd_first_column([], [], []).
fd_first_column([[X|Rest]|Rows], [X|Column], [Rest|Rests]) :- fd_first_column(Rows, Column, Rests).

fd_all_empty([]).
fd_all_empty([[]|Rows]) :- fd_all_empty(Rows).
