% If is_set/1 counted as false, its negation would prove twice([a,b]).
twice(L) :- member(L, [[a,b], [a,a]]), \+ is_set(L).
?- twice(L).
% verdict: true
% true: twice([a,a])
