% title: Solving a puzzle
% about: Propagation alone often leaves several values in a domain. _Labeling_ then tries them: `label(List)` binds the variables of the list, one after another. Propagation follows each choice, so many bad values are never tried. `ins` gives one domain to all variables of a list.
% try: Follow the domains down the tree, and find the choices of `label`.
% then: Before the first choice, the constraints have already made the domains smaller. When A is chosen, only one value is left for B.
% about: A program for a puzzle has three parts: the domains, the constraints, and the labeling. The labeling comes last. If it came first, Prolog would try every combination of values, and would only test the constraints.
% try: Ask `[A,B] ins 1..6, label([A,B]), A+B #= 9, A #< B`, and press “All”.
% then: The answers are the same. But the tree is much larger, because all 36 pairs are tried.
% gives: [A,B] ins 1..6, label([A,B]), A+B #= 9, A #< B -- A = 3, B = 6; A = 4, B = 5
% ask: Add a rule for `three(A,B,C,Sum)`. Three dice show A, B and C, with this sum. A is less than B, and B is less than C.
% expect: three(A,B,C,10) -- solution
% expect: three(A,B,C,Sum) -- solution
% hint: Copy the rule for `dice`. Add C to both lists and to the sum, and add one more constraint with `#<`.
% solution: :- use_module(library(clpfd)).
% solution:
% solution: dice(A,B,Sum) :-
% solution:     [A,B] ins 1..6,
% solution:     A+B #= Sum, A #< B,
% solution:     label([A,B]).
% solution:
% solution: three(A,B,C,Sum) :-
% solution:     [A,B,C] ins 1..6,
% solution:     A+B+C #= Sum, A #< B, B #< C,
% solution:     label([A,B,C]).
% open: evaluation=prolog
:- use_module(library(clpfd)).

dice(A,B,Sum) :-
    [A,B] ins 1..6,
    A+B #= Sum, A #< B,
    label([A,B]).
?- dice(A,B,9).
% verdict: true
% true: dice(3,6,9) dice(4,5,9)
% tabled trees: floundered
