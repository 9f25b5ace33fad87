% Six positions, and the tree is several screens wide, since each subsidiary tree is built again and again.
w(X) :- m(X, Y), \+ w(Y).
m(a,b). m(b,a). m(b,c). m(c,d). m(d,e). m(e,c). m(e,f). m(a,d).
?- w(X).
% verdict: true
% true: w(a) w(c) w(e)
