% title: Constraints
% about: `is` needs the values on its right side. A _constraint_ does not: it states a condition on integers, and Prolog remembers it until the values are known. The directive loads the constraints. `#=` means equal, `#\=` means different, and `#<` and `#>` compare.
% try: Ask `minutes(2,M)`. Then ask `minutes(H,90)`.
% then: M is 120, so the same clause works in both directions. The second query is false, because no integer H gives 90.
% gives: minutes(2,M) -- M = 120
% gives: minutes(H,90) -- false
% about: The _domain_ of a variable is the set of values that it can still have. `X in 1..5` sets a domain. Each constraint removes impossible values from the domains. This is _propagation_. The tree shows the domains in its nodes, and a variable with only one value left is bound.
% try: Ask `X in 1..5, X #> 2`. Then add `, X #< 4` to the query.
% then: The first answer is a domain: X is in `3..5`. With the third constraint only 3 is left, so X is bound to 3.
% gives: X in 1..5, X #> 2, X #< 4 -- X = 3
% ask: A hen has 2 legs, and a goat has 4. Add a rule for `legs(Hens,Goats,Legs)` that can find any one of the three numbers.
% expect: legs(3,5,Legs) -- solution
% expect: legs(Hens,2,14) -- solution
% expect: legs(1,Goats,30) -- solution
% hint: The body is one constraint with `#=`.
% solution: :- use_module(library(clpfd)).
% solution:
% solution: minutes(Hours,Minutes) :-
% solution:     Minutes #= 60*Hours.
% solution:
% solution: legs(Hens,Goats,Legs) :-
% solution:     Legs #= 2*Hens + 4*Goats.
% open: evaluation=prolog
:- use_module(library(clpfd)).

minutes(Hours,Minutes) :-
    Minutes #= 60*Hours.
?- minutes(H,180).
% verdict: true
% true: minutes(3,180)
