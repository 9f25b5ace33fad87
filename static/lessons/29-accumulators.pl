% title: Accumulators
% about: An _accumulator_ is an extra argument that holds the result so far. `sum` starts `add` with the accumulator 0. Each step adds one element to it, and passes the new value to the recursive call. At the end of the list, the accumulator is the result.
% try: Follow the second argument of `add` down the tree.
% then: It is 0, then 5, then 25. The variable `S` is passed down without a value, and the base case binds it to 25.
% about: In the last lesson, the `is` goals waited until the end of the list. Here the recursive call is the last goal of its clause, so no goal waits, and the nodes do not grow. An accumulator can also be a list: `[X|SoFar]` puts one more element at its front.
% try: Ask `add([5,20],100,S)`.
% then: S is 125. The first value of the accumulator is part of the result, which is why `sum` starts it at 0.
% gives: add([5,20],100,S) -- S = 125
% ask: Add clauses for `backwards(List,Result)`, which reverses a list with an accumulator. Do not use Prolog's `reverse` or `append`.
% expect: backwards([],Result) -- solution
% expect: backwards([a,b,c],Result) -- solution
% forbid: reverse/2,append/3,append/2
% hint: Write a second predicate with three arguments, like `add`. Start with the accumulator `[]`, and put each element at its front.
% solution: sum(List,S) :- add(List,0,S).
% solution:
% solution: add([],SoFar,SoFar).
% solution: add([X|Rest],SoFar,S) :-
% solution:     New is SoFar+X, add(Rest,New,S).
% solution:
% solution: backwards(List,Result) :-
% solution:     turn(List,[],Result).
% solution: turn([],SoFar,SoFar).
% solution: turn([X|Rest],SoFar,Result) :-
% solution:     turn(Rest,[X|SoFar],Result).
% open: evaluation=prolog
sum(List,S) :- add(List,0,S).

add([],SoFar,SoFar).
add([X|Rest],SoFar,S) :-
    New is SoFar+X, add(Rest,New,S).
?- sum([5,20],S).
% verdict: true
% true: sum([5,20],25)
