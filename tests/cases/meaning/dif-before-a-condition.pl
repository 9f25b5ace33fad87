% Right: X = b.
?- dif(X, a), (member(X, [a,b]) -> true).
