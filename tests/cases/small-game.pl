% Six positions. Under sltnf the tree is several screens wide, since each subsidiary tree is built again and again.
% verdict: true
% true: w(a) w(c) w(e)
w(X) :- m(X, Y), \+ w(Y).
m(a,b). m(b,a). m(b,c). m(c,d). m(d,e). m(e,c). m(e,f). m(a,d).
?- w(X).
