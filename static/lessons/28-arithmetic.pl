% title: Arithmetic
% about: `1+2` is only a term, so `X = 1+2` does not calculate. The goal `X is 1+2` does: it calculates the right side, and unifies the result with the left side. You can use `+`, `-`, `*` and `/`. To compare two numbers, use `<`, `>`, `=<`, `>=` or `=:=` (equal).
% try: Ask `X is 1+2*3`. Then ask `7 is Y+1`.
% then: X is 7. The second query is an error, because `is` cannot solve an equation. Every variable on its right side must be bound to a number already.
% gives: X is 1+2*3 -- X = 7
% gives: 7 is Y+1 -- error
% about: `size` counts the elements of a list. The empty list has 0 elements. Any other list has one more than its rest. The `is` goal must come after the recursive call, because that call binds M.
% try: Ask `size([a,b,c],N)`, and read the nodes from top to bottom.
% then: An `is` goal is added for each element. These goals wait until the end of the list is reached. Then Prolog calculates them, one after another.
% gives: size([a,b,c],N) -- N = 3
% ask: Add clauses for `total(List,Sum)`, which adds up a list of numbers. Do not use a predicate of Prolog that already does this.
% expect: total([],Sum) -- solution
% expect: total([5,20,300],Sum) -- solution
% forbid: sum_list/2,sumlist/2
% hint: Copy the clauses of `size`. Give the first element a name, and add it in place of 1.
% solution: size([],0).
% solution: size([_|Rest],N) :-
% solution:     size(Rest,M), N is M+1.
% solution:
% solution: total([],0).
% solution: total([X|Rest],Sum) :-
% solution:     total(Rest,Part), Sum is Part+X.
% open: evaluation=prolog
size([],0).
size([_|Rest],N) :-
    size(Rest,M), N is M+1.
?- size([a,b],N).
% verdict: true
% true: size([a,b],2)
