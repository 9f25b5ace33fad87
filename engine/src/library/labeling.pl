% Labeling, and looking at domains.

:- op(700, xfx, [#=, #\=, #<, #=<, #>, #>=, in]).
:- op(450, xfx, ..).

%% constraint
%! label(List) -- Gives each variable of List a value of its domain, in every way that the constraints allow.
%! indomain(X) -- X is each value of its domain in turn.
%! labeling(Options, List) -- Like label/1. The options are leftmost, ff, ffc, min or max; up or down; step, enum or bisect; min(Expression) and max(Expression).

indomain(X) :- labeling([], [X]).
label(List) :- labeling([], List).

labeling(Options, List) :-
    fd_labeling_options(Options, List, Search, Aims), fd_optimise(Aims, Search, List).

% Prolog's tree takes one step of a labeling at a time. Each solution is a child of the Goal, and binds no variable of it.
% The Child is true if nothing is left to do, call(Body), or choice(Relation, X, Value, Next), where Next is a labeling.
'$unfold_labeling'(Goal, Child) :-
    fd_labeling_goal(Goal, Options, List), fd_labeling_options(Options, List, Search, Aims),
    fd_costs(Aims, Costs, Equations), Search = search(Selection, Order, Branching),
    (   Equations \== []
    ->  fd_replace_aims(Options, Costs, Others), fd_conjunction(Equations, labeling(Others, List), Body), Child = call(Body)
    ;   Costs \== []
    ->  fd_cost_branch(Costs, Search, List, Relation, Cost, Best, Later),
        fd_replace_aims(Options, Later, Others), Child = choice(Relation, Cost, Best, labeling(Others, List))
    ;   '$fd_select'(Selection, List, X, _)
    ->  fd_branch(Branching, Order, X, Relation, Value), Child = choice(Relation, X, Value, Goal)
    ;   Child = true
    ).

fd_labeling_goal(indomain(X), [], [X]).
fd_labeling_goal(label(List), [], List).
fd_labeling_goal(labeling(Options, List), Options, List).

fd_replace_aims([], Aims, Aims).
fd_replace_aims([Option|Options], Aims, Replaced) :-
    ( atom(Option) -> Replaced = [Option|Others] ; Replaced = Others ), fd_replace_aims(Options, Aims, Others).

fd_conjunction([], Last, Last).
fd_conjunction([Goal|Goals], Last, (Goal, Rest)) :- fd_conjunction(Goals, Last, Rest).

% Search is search(Selection, Order, Branching), and Aims are the options min(Expression) and max(Expression).
fd_labeling_options(Options, List, search(Selection, Order, Branching), Aims) :-
    '$need_list'(Options), '$need_finite_domains'(List),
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
    ->  fd_branch(Branching, Order, X, Relation, Value), '$fd_choose'(Relation, X, Value),
        fd_search(search(Selection, Order, Branching), Rest)
    ;   true
    ).

% Each solution is one choice for X, such as X #\= 1. It is not made yet.
fd_branch(step, Order, X, Relation, Value) :- fd_first_value(Order, X, Value), ( Relation = (=) ; Relation = (#\=) ).
fd_branch(enum, Order, X, =, Value) :- fd_dom(X, Domain), fd_domain_value(Domain, Order, Value).
fd_branch(bisect, Order, X, Relation, Middle) :-
    fd_middle(X, Middle),
    ( Order == up -> ( Relation = (#=<) ; Relation = (#>) ) ; ( Relation = (#>) ; Relation = (#=<) ) ).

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

% Costs are the Aims, each with a variable in place of its expression, and the Equations define the new variables.
% An aim that is an integer orders nothing, and is left out.
fd_costs([], [], []).
fd_costs([Aim|Aims], Costs, Equations) :-
    Aim =.. [Direction, Expression],
    (   integer(Expression) -> Costs = Others, Equations = Later
    ;   fd_var(Expression) -> Costs = [Aim|Others], Equations = Later
    ;   Own =.. [Direction, Cost], Costs = [Own|Others], Equations = [Cost #= Expression|Later]
    ),
    fd_costs(Aims, Others, Later).

fd_optimise(Aims, Search, List) :-
    fd_costs(Aims, Costs, Equations),
    (   Equations \== [] -> fd_post_equations(Equations), fd_optimise(Costs, Search, List)
    ;   Costs \== []
    ->  fd_cost_branch(Costs, Search, List, Relation, Cost, Best, Later), '$fd_choose'(Relation, Cost, Best),
        fd_optimise(Later, Search, List)
    ;   fd_search(Search, List)
    ).

fd_post_equations([]).
fd_post_equations([X #= Y|Equations]) :- X #= Y, fd_post_equations(Equations).

% The solutions with the best value of the first cost come first, then those with the next best value, and so on.
% Later has the costs that are left after the choice.
fd_cost_branch([Aim|Aims], Search, List, Relation, Cost, Best, Later) :-
    Aim =.. [Direction, Cost], fd_best(Direction, Cost, Search, List, Best),
    ( Relation = (=), Later = Aims ; Relation = (#\=), Later = [Aim|Aims] ).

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
%! fd_set(X, Set) -- The values that X can still have, as a set for in_set/2 and the fdset predicates.
%! in_set(X, Set) -- X is in the Set.
%! fdset_member(Value, Set) -- Value is each member of the Set in turn.
%! fdset_to_list(Set, List) -- Converts between a set and the list of its members.
%! list_to_fdset(List, Set)

fd_inf(X, Least) :- '$fd_bounds'(X, Least, _).
fd_sup(X, Greatest) :- '$fd_bounds'(X, _, Greatest).
fd_size(X, Size) :- ( var(X) -> '$fd_domain'(X, _, Size) ; '$need_integer'(X), Size = 1 ).
fd_dom(X, Domain) :- ( var(X) -> '$fd_domain'(X, Domain, _) ; '$need_integer'(X), Domain = X..X ).
fd_degree(X, Count) :- '$may_be_integer'(X), '$fd_degree'(X, Count).

% A set is written as a domain.
fd_set(X, Set) :- fd_dom(X, Set).
in_set(X, Set) :- X in Set.
fdset_member(Value, Set) :- Value in Set, ( var(Value) -> indomain(Value) ; true ).
fdset_to_list(Set, List) :-
    '$open_bag'(Bag), ( fdset_member(Value, Set), '$collect'(Bag, Value), fail ; '$close_bag'(Bag, List, []) ).
list_to_fdset(List, Set) :-
    must_be(list(integer), List), fd_joined(List, 1..0, Domain), ( X in Domain -> fd_dom(X, Set) ; Set = Domain ).

fd_joined([], Domain, Domain).
fd_joined([Value|Values], Domain0, Domain) :- fd_joined(Values, Domain0 \/ Value, Domain).
