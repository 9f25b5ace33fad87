% title: paths by right recursion
path(X, Y) :- edge(X, Y).
path(X, Y) :- edge(X, Z), path(Z, Y).
edge(a,b). edge(a,c). edge(b,c). edge(b,d). edge(c,a). edge(c,e).
edge(d,e). edge(d,f). edge(e,b). edge(e,f). edge(a,f).
?- path(a, Y).
