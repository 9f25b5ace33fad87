% Labeling, and looking at domains.

:- op(700, xfx, [#=, #\=, #<, #=<, #>, #>=, in]).
:- op(450, xfx, ..).

%% constraint
%! label(List) -- Gives each variable of List a value of its domain, in every way that the constraints allow.
%! indomain(X) -- X is each value of its domain in turn.
%! labeling(Options, List) -- As label/1. The options are leftmost, ff, ffc, min or max; up or down; step, enum or bisect; min(Expression) and max(Expression).

indomain(X) :- labeling([], [X]).
label(List) :- labeling([], List).

labeling(Options, List) :-
    fd_labeling_options(Options, List, Search, Aims),
    fd_costs(Aims, Costs), fd_optimise(Costs, Search, List).

% Search is search(Selection, Order, Branching), and Aims are the options min(Expression) and max(Expression).
fd_labeling_options(Options, List, search(Selection, Order, Branching), Aims) :-
    '$need_list'(Options), '$fd_finite'(List),
    fd_read_options(Options, Options, search(Selection, Order, Branching), Aims),
    fd_default(Selection, leftmost), fd_default(Order, up), fd_default(Branching, step).

fd_default(Choice, Default) :- ( var(Choice) -> Choice = Default ; true ).

fd_read_options([], _, _, []).
fd_read_options([Option|Options], All, Search, Aims) :-
    (   var(Option) -> '$raise'(instantiation_error)
    ;   ( Option = min(_) ; Option = max(_) ) -> Aims = [Option|Others]
    ;   fd_option_place(Option, Place)
    ->  arg(Place, Search, Chosen), Aims = Others,
        (   var(Chosen) -> Chosen = Option
        ;   Chosen == Option -> '$raise'(domain_error(nonrepeating_labeling_options, All))
        ;   '$raise'(domain_error(consistent_labeling_options, All))
        )
    ;   '$raise'(domain_error(labeling_option, Option))
    ),
    fd_read_options(Options, All, Search, Others).

fd_option_place(Option, 1) :- memberchk(Option, [leftmost, ff, ffc, min, max]).
fd_option_place(Option, 2) :- memberchk(Option, [up, down]).
fd_option_place(Option, 3) :- memberchk(Option, [step, enum, bisect]).

fd_search(search(Selection, Order, Branching), List) :-
    (   '$fd_select'(Selection, List, X, Rest)
    ->  fd_branch(Branching, Order, X), fd_search(search(Selection, Order, Branching), Rest)
    ;   true
    ).

fd_branch(step, Order, X) :- fd_first_value(Order, X, Value), ( X = Value ; X #\= Value ).
fd_branch(enum, Order, X) :- fd_dom(X, Domain), fd_domain_value(Domain, Order, Value), X = Value.
fd_branch(bisect, Order, X) :-
    fd_middle(X, Middle),
    ( Order == up -> ( X #=< Middle ; X #> Middle ) ; ( X #> Middle ; X #=< Middle ) ).

fd_first_value(up, X, Value) :- '$fd_bounds'(X, Value, _).
fd_first_value(down, X, Value) :- '$fd_bounds'(X, _, Value).

fd_middle(X, Middle) :- '$fd_bounds'(X, Low, High), Middle is min((Low + High) // 2, High - 1).

fd_domain_value(Domain, Order, Value) :-
    (   Domain = Lower \/ Upper
    ->  ( Order == up -> Parts = [Lower, Upper] ; Parts = [Upper, Lower] ),
        member(Part, Parts), fd_domain_value(Part, Order, Value)
    ;   Domain = Low..High
    ->  between(Low, High, N), ( Order == up -> Value = N ; Value is Low + High - N )
    ;   Value = Domain
    ).

fd_costs([], []).
fd_costs([Aim|Aims], [Direction-Cost|Costs]) :- Aim =.. [Direction, Expression], Cost #= Expression, fd_costs(Aims, Costs).

% The solutions with the best value of the first cost come first, then those with the next best value, and so on.
fd_optimise([], Search, List) :- fd_search(Search, List).
fd_optimise([Direction-Cost|Costs], Search, List) :-
    fd_best(Direction, Cost, Search, List, Best),
    (   Cost = Best, fd_optimise(Costs, Search, List)
    ;   Cost #\= Best, fd_optimise([Direction-Cost|Costs], Search, List)
    ).

% Branch and bound: each solution makes the next search ask for a better one. It fails if there is no solution.
fd_best(Direction, Cost, Search, List, Best) :-
    fd_cost_beyond(none, Direction, Cost, Search, List, [First]),
    fd_improve(First, Direction, Cost, Search, List, Best).

fd_improve(Known, Direction, Cost, Search, List, Best) :-
    (   fd_cost_beyond(Known, Direction, Cost, Search, List, [Better])
    ->  fd_improve(Better, Direction, Cost, Search, List, Best)
    ;   Best = Known
    ).

% Found has the cost of the first solution that is better than a bound, or is empty. No binding is left.
fd_cost_beyond(Bound, Direction, Cost, Search, List, Found) :-
    '$open_bag'(Bag),
    (   ( fd_require_better(Bound, Direction, Cost), fd_search(Search, List) -> true ),
        '$need_integer'(Cost), '$collect'(Bag, Cost), fail
    ;   '$close_bag'(Bag, Found, [])
    ).

fd_require_better(Bound, Direction, Cost) :- ( Bound == none -> true ; Direction == min -> Cost #< Bound ; Cost #> Bound ).

%% control
%! fd_var(X) -- X is a variable that has a domain.
%! fd_inf(X, Least) -- The least value that X can still have, or inf.
%! fd_sup(X, Greatest) -- The greatest value that X can still have, or sup.
%! fd_size(X, Size) -- The number of values that X can still have, or sup.
%! fd_dom(X, Domain) -- The values that X can still have, written as for in/2.
%! fd_degree(X, Count) -- The number of constraints that have been put on X.

fd_inf(X, Least) :- '$fd_bounds'(X, Least, _).
fd_sup(X, Greatest) :- '$fd_bounds'(X, _, Greatest).
fd_size(X, Size) :- ( var(X) -> '$fd_domain'(X, _, Size) ; '$need_integer'(X), Size = 1 ).
fd_dom(X, Domain) :- ( var(X) -> '$fd_domain'(X, Domain, _) ; '$need_integer'(X), Domain = X..X ).
fd_degree(X, Count) :- '$may_be_integer'(X), '$fd_degree'(X, Count).
