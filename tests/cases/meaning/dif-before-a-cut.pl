% Right: X = b.
m(X) :- dif(X, a), p(X).
p(a) :- !.
p(b).
?- m(X).
