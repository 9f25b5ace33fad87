% title: an expression grammar on 7 tokens
expr --> expr, [+], term.
expr --> term.
term --> term, [*], factor.
term --> factor.
factor --> [n].
factor --> ['('], expr, [')'].
?- phrase(expr, [n,+,n,*,n,+,n]).
