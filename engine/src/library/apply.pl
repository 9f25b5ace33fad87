% Calling a goal on the items of lists, and lambda expressions.

%% pure
%! maplist(1:Goal, As) -- Goal holds for each item, or for the items at each position.
%! maplist(2:Goal, As, Bs)
%! maplist(3:Goal, As, Bs, Cs)
%! maplist(4:Goal, As, Bs, Cs, Ds)
%! foldl(3:Goal, As, Start, End) -- Calls Goal with each item, the current value and the next value. The first value is Start, and the last is End.
%! foldl(4:Goal, As, Bs, Start, End)
%! foldl(5:Goal, As, Bs, Cs, Start, End)
%! foldl(6:Goal, As, Bs, Cs, Ds, Start, End)
%! scanl(3:Goal, As, Start, Values) -- Like foldl, with the list of all the values.
%! scanl(4:Goal, As, Bs, Start, Values)
%! scanl(5:Goal, As, Bs, Cs, Start, Values)
%! scanl(6:Goal, As, Bs, Cs, Ds, Start, Values)
%! include(1:Test, List, Kept) -- Kept has the items for which Test holds.
%! exclude(1:Test, List, Kept) -- Kept has the items for which Test fails.
%! partition(1:Test, List, Passed, Failed) -- Splits List by whether Test holds.
%! partition(2:Compare, List, Less, Equal, Greater) -- Splits List by the <, = or > that Compare gives each item.
%! convlist(2:Goal, List, Results) -- Like maplist/3, leaving out the items for which Goal fails.
%! >>(Parameters, ?:Body) -- A lambda expression, such as [X,Y]>>(Y is 2*X). It is copied before each call; {Y}/[X]>>Body keeps Y.
%! >>(Parameters, ?:Body, A)
%! >>(Parameters, ?:Body, A, B)
%! >>(Parameters, ?:Body, A, B, C)
%! >>(Parameters, ?:Body, A, B, C, D)
%! >>(Parameters, ?:Body, A, B, C, D, E)
%! >>(Parameters, ?:Body, A, B, C, D, E, F)
%! >>(Parameters, ?:Body, A, B, C, D, E, F, G)
%! /(Free, ?:Goal) -- Calls a copy of Goal that shares the variables of Free, as in {Y}/member(Y-Z).
%! /(Free, ?:Goal, A)
%! /(Free, ?:Goal, A, B)
%! /(Free, ?:Goal, A, B, C)
%! /(Free, ?:Goal, A, B, C, D)
%! /(Free, ?:Goal, A, B, C, D, E)
%! /(Free, ?:Goal, A, B, C, D, E, F)
%! /(Free, ?:Goal, A, B, C, D, E, F, G)

maplist(Goal, As) :- map(As, Goal).
map([], _).
map([A|As], Goal) :- call(Goal, A), map(As, Goal).

maplist(Goal, As, Bs) :- map(As, Bs, Goal).
map([], [], _).
map([A|As], [B|Bs], Goal) :- call(Goal, A, B), map(As, Bs, Goal).

maplist(Goal, As, Bs, Cs) :- map(As, Bs, Cs, Goal).
map([], [], [], _).
map([A|As], [B|Bs], [C|Cs], Goal) :- call(Goal, A, B, C), map(As, Bs, Cs, Goal).

maplist(Goal, As, Bs, Cs, Ds) :- map(As, Bs, Cs, Ds, Goal).
map([], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :- call(Goal, A, B, C, D), map(As, Bs, Cs, Ds, Goal).

foldl(Goal, As, Start, End) :- fold(As, Goal, Start, End).
fold([], _, End, End).
fold([A|As], Goal, Value, End) :-
    call(Goal, A, Value, Next), fold(As, Goal, Next, End).

foldl(Goal, As, Bs, Start, End) :- fold(As, Bs, Goal, Start, End).
fold([], [], _, End, End).
fold([A|As], [B|Bs], Goal, Value, End) :-
    call(Goal, A, B, Value, Next), fold(As, Bs, Goal, Next, End).

foldl(Goal, As, Bs, Cs, Start, End) :- fold(As, Bs, Cs, Goal, Start, End).
fold([], [], [], _, End, End).
fold([A|As], [B|Bs], [C|Cs], Goal, Value, End) :-
    call(Goal, A, B, C, Value, Next), fold(As, Bs, Cs, Goal, Next, End).

foldl(Goal, As, Bs, Cs, Ds, Start, End) :- fold(As, Bs, Cs, Ds, Goal, Start, End).
fold([], [], [], [], _, End, End).
fold([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, Value, End) :-
    call(Goal, A, B, C, D, Value, Next), fold(As, Bs, Cs, Ds, Goal, Next, End).

scanl(Goal, As, Start, [Start|Values]) :- scan(As, Goal, Start, Values).
scan([], _, _, []).
scan([A|As], Goal, Value, [Next|Values]) :-
    call(Goal, A, Value, Next), scan(As, Goal, Next, Values).

scanl(Goal, As, Bs, Start, [Start|Values]) :- scan(As, Bs, Goal, Start, Values).
scan([], [], _, _, []).
scan([A|As], [B|Bs], Goal, Value, [Next|Values]) :-
    call(Goal, A, B, Value, Next), scan(As, Bs, Goal, Next, Values).

scanl(Goal, As, Bs, Cs, Start, [Start|Values]) :- scan(As, Bs, Cs, Goal, Start, Values).
scan([], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], Goal, Value, [Next|Values]) :-
    call(Goal, A, B, C, Value, Next), scan(As, Bs, Cs, Goal, Next, Values).

scanl(Goal, As, Bs, Cs, Ds, Start, [Start|Values]) :- scan(As, Bs, Cs, Ds, Goal, Start, Values).
scan([], [], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, Value, [Next|Values]) :-
    call(Goal, A, B, C, D, Value, Next), scan(As, Bs, Cs, Ds, Goal, Next, Values).

include(Test, List, Kept) :- split(List, Test, Kept, _).
exclude(Test, List, Kept) :- split(List, Test, _, Kept).
partition(Test, List, Passed, Failed) :- split(List, Test, Passed, Failed).

split([], _, [], []).
split([Item|Items], Test, Passed, Failed) :-
    (   call(Test, Item) -> Passed = [Item|More], split(Items, Test, More, Failed)
    ;   Failed = [Item|More], split(Items, Test, Passed, More)
    ).

partition(Compare, List, Less, Equal, Greater) :- split(List, Compare, Less, Equal, Greater).

split([], _, [], [], []).
split([Item|Items], Compare, Less, Equal, Greater) :-
    call(Compare, Item, Order),
    (   Order = (<) -> Less = [Item|More], split(Items, Compare, More, Equal, Greater)
    ;   Order = (=) -> Equal = [Item|More], split(Items, Compare, Less, More, Greater)
    ;   Order = (>) -> Greater = [Item|More], split(Items, Compare, Less, Equal, More)
    ;   must_be(oneof([<, =, >]), Order)
    ).

convlist(Goal, List, Results) :- convert(List, Goal, Results).

convert([], _, []).
convert([Item|Items], Goal, Results) :-
    ( call(Goal, Item, Result) -> Results = [Result|More] ; Results = More ), convert(Items, Goal, More).

'>>'(Parameters, Body) :- lambda(Parameters, Body, []).
'>>'(Parameters, Body, A) :- lambda(Parameters, Body, [A]).
'>>'(Parameters, Body, A, B) :- lambda(Parameters, Body, [A, B]).
'>>'(Parameters, Body, A, B, C) :- lambda(Parameters, Body, [A, B, C]).
'>>'(Parameters, Body, A, B, C, D) :- lambda(Parameters, Body, [A, B, C, D]).
'>>'(Parameters, Body, A, B, C, D, E) :- lambda(Parameters, Body, [A, B, C, D, E]).
'>>'(Parameters, Body, A, B, C, D, E, F) :- lambda(Parameters, Body, [A, B, C, D, E, F]).
'>>'(Parameters, Body, A, B, C, D, E, F, G) :- lambda(Parameters, Body, [A, B, C, D, E, F, G]).

lambda(Parameters, Body, Arguments) :-
    (   nonvar(Parameters), Parameters = Free/List
    ->  copy_term(Free/List-Body, Free/Own-Copy)
    ;   copy_term(Parameters-Body, Own-Copy)
    ),
    '$need_list'(Own),
    (   append(Own, Extra, Arguments) -> apply(Copy, Extra)
    ;   length(Own, Wanted), length(Arguments, Given), Wanted > Given,
        '$raise'(domain_error(lambda_parameters, Parameters>>Body))
    ).

'/'(Free, Goal) :- call_sharing(Free, Goal, []).
'/'(Free, Goal, A) :- call_sharing(Free, Goal, [A]).
'/'(Free, Goal, A, B) :- call_sharing(Free, Goal, [A, B]).
'/'(Free, Goal, A, B, C) :- call_sharing(Free, Goal, [A, B, C]).
'/'(Free, Goal, A, B, C, D) :- call_sharing(Free, Goal, [A, B, C, D]).
'/'(Free, Goal, A, B, C, D, E) :- call_sharing(Free, Goal, [A, B, C, D, E]).
'/'(Free, Goal, A, B, C, D, E, F) :- call_sharing(Free, Goal, [A, B, C, D, E, F]).
'/'(Free, Goal, A, B, C, D, E, F, G) :- call_sharing(Free, Goal, [A, B, C, D, E, F, G]).

call_sharing(Free, Goal, Arguments) :-
    ( nonvar(Free), ( Free = {_} ; Free == {} ) -> true ; '$wrong'(lambda_free, Free) ),
    copy_term(Free-Goal, Free-Copy), apply(Copy, Arguments).
