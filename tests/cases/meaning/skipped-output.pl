% Right: false, after writing the line "a".
greet(a).
greet(X) :- write(X), nl.
?- greet(a), fail.
