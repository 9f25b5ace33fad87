% Right: X = a and X = b.
:- assertz(z).
e(a,b).
e(b,a).
p(X,Y) :- e(X,Y).
p(X,Y) :- e(X,Z), p(Z,Y).
?- p(a,X).
