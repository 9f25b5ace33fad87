% [] is not an atom, so the second clause does not count the end of a list as an item.
count([], 0).
count(X, 1) :- atom(X).
count([H|T], N) :- count(H, A), count(T, B), N is A+B.
?- count([a,[b]], N).
% verdict: true
% true: count([a,[b]],2)
