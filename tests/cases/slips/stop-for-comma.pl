% Expected: a message that line 3 probably ends too early.
hello :-
    write(one).
    nl.
?- hello, nl, write(two).
