% Right: Y = 3, and the page's Why? beside that answer gives its proof.
plus2(X, Y) :- var(Y), !, Y is X+2.
?- plus2(1, Y).
