% title: paths by double recursion, each node reaching all
% live: 581
path(X, Y) :- edge(X, Y).
path(X, Y) :- path(X, Z), path(Z, Y).
edge(a,b). edge(a,c). edge(b,c). edge(b,d). edge(c,a). edge(c,e).
edge(d,e). edge(d,f). edge(e,b). edge(e,f). edge(f,d).
?- path(a, Y).
