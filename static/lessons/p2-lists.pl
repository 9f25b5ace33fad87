% title: Lists
% about: A _list_ is a term that holds any number of elements in order, such as `[a,b,c]`. The empty list is `[]`. Every other list has a first element and a rest, which is a list again. `[H|T]` is the list with the first element H and the rest T.
% try: Ask `[H|T] = [a,b,c]`. Then ask `[H|T] = [a]`, and `[H|T] = []`.
% then: T is `[b,c]` in the first query, and `[]` in the second. The third is false, because the empty list has no first element.
% gives: [H|T] = [a,b,c] -- H = a, T = [b,c]
% gives: [H|T] = [a] -- H = a, T = []
% gives: [H|T] = [] -- false
% about: `join(A,B,C)` says that the list A followed by the list B is the list C. It has one clause for an empty A. The other clause says that C starts with the first element of A, and that the rest is joined by recursion. Prolog has this predicate under the name `append`.
% try: Ask `join([a,b],[c],L)`. Then ask `join(Front,Back,[a,b])`, and press “All”.
% then: The first query joins two lists. The second finds all three ways to split a list. The clauses do not say which arguments are the input, so they work in both directions.
% gives: join([a,b],[c],L) -- L = [a,b,c]
% gives: join(Front,Back,[a,b]) -- Front = [], Back = [a,b]; Front = [a], Back = [b]; Front = [a,b], Back = []
% ask: Add a rule for `twice(L,Double)`, where Double is the list L followed by L again.
% expect: twice([a,b],Double) -- solution
% expect: twice([],Double) -- solution
% expect: twice(L,[a,b,c,a,b,c]) -- solution
% hint: The body needs only one `join` goal, with the same list in two places.
% solution: join([],L,L).
% solution: join([H|T],L,[H|Rest]) :-
% solution:     join(T,L,Rest).
% solution:
% solution: twice(L,Double) :- join(L,L,Double).
% open: evaluation=prolog
join([],L,L).
join([H|T],L,[H|Rest]) :-
    join(T,L,Rest).
?- join(Front,Back,[a,b]).
% verdict: true
% true: join([],[a,b],[a,b]) join([a],[b],[a,b]) join([a,b],[],[a,b])
