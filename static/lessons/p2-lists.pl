% title: Lists
% about: A list is empty, `[]`, or has a first element and a rest, `[H|T]`. So a predicate on lists has a clause for each. This one says when two lists make a third, and not which of them is the input: here it runs backwards, and finds every way to split a list.
% try: Press a node to see which bindings its step made. Then ask `join([a,b],[c],L)`, and `join(_,[Last],[a,b,c])`.
% ask: Add a rule for `twice(L,Double)`, where Double is the list L followed by itself.
% expect: twice([a,b],[a,b,a,b]) -- true
% expect: twice([],[]) -- true
% expect: twice([a,b],[a,a,b,b]) -- false
% hint: One call of `join` will do, with the same list in two places.
% solution: join([],L,L).
% solution: join([H|T],L,[H|Rest]) :-
% solution:     join(T,L,Rest).
% solution: twice(L,Double) :- join(L,L,Double).
% open: evaluation=prolog
join([],L,L).
join([H|T],L,[H|Rest]) :-
    join(T,L,Rest).
?- join(Front,Back,[a,b]).
% verdict: true
% true: join([],[a,b],[a,b]) join([a],[b],[a,b]) join([a,b],[],[a,b])
