s(s(NP,VP)) --> np(NP), vp(VP).
np(np(D,N)) --> det(D), n(N).
np(np(D,N,PP)) --> det(D), n(N), pp(PP).
vp(vp(V,NP)) --> v(V), np(NP).
vp(vp(V,NP,PP)) --> v(V), np(NP), pp(PP).
pp(pp(P,NP)) --> p(P), np(NP).
det(det(the)) --> [the].
n(n(man)) --> [man].
n(n(dog)) --> [dog].
n(n(telescope)) --> [telescope].
v(v(saw)) --> [saw].
p(p(with)) --> [with].
?- phrase(s(T), [the,man,saw,the,dog,with,the,telescope]).
