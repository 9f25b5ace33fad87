% Right: [the,cat] and further sentences, at once.
np --> [the], rest.
rest --> [cat].
rest --> adjective, rest.
adjective --> [big].
adjective --> [old].
?- phrase(np, L).
