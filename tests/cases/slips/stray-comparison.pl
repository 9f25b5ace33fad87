% Expected: a message that line 4 probably ends too early.
mark(ann, 71).
passed(S) :-
    mark(S, M).
    M >= 40.
?- passed(S).
