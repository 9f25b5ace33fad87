% title: paths by left recursion
path(X, Y) :- edge(X, Y).
path(X, Y) :- path(X, Z), edge(Z, Y).
edge(a,b). edge(a,c). edge(b,c). edge(b,d). edge(c,a). edge(c,e).
edge(d,e). edge(d,f). edge(e,b). edge(e,f). edge(a,f).
?- path(a, Y).
