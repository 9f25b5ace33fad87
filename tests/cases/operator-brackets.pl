% A prefix and a postfix operator with the priority of +. Each answer must read back as the same term.
:- op(500, fy, box).
:- op(500, yf, done).
f(1, box(box(a + b))).  f(2, box(box(a)) + b).  f(3, box(box(a) + b)).  f(4, a + box(b)).
f(5, box(done(a))).  f(6, done(box(a))).  f(7, done(a) + b).  f(8, done(a + b)).
?- f(N, T).
% verdict: true
% true: f(1,box box(a+b)); f(2,(box box a)+b); f(3,box((box a)+b)); f(4,a+(box b)); f(5,box(a done)); f(6,(box a) done); f(7,a done+b); f(8,a+b done)
