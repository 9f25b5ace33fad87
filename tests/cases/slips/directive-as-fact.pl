% Expected: for each line, a message that `:-` is missing.
dynamic(seen/1).
assertz(seen(wren)).
?- assertz(seen(owl)), seen(X).
