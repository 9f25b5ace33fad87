% Right: L has a and b, with the warning would-loop.
q(X) :- p(X).
p(b) :- q(Y), p(Y).
p(a).
?- findall(X, p(X), L).
