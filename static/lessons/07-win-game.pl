% title: The win game
% about: A position is won if some move leads to one that is not. From `d` there is no move, so `c` is won. Between `a` and `b` the players can move for ever: each depends on the other's negation. The tree writes u* for such a negation, and both are undefined, which is a draw.
% try: If a subsidiary tree is folded, press its count to open it. Press “Why?” beside `win(a)`. Then add `move(b,d)`, and see the draw disappear.
% ask: Add one move, so that a is won and b is lost.
% expect: win(a) -- true
% expect: win(b) -- false
% expect: move(b,a) -- true
% hint: A position is won if it has a move to one that is lost, and d is lost.
% solution: win(X) :- move(X,Y), \+ win(Y).
% solution: move(a,b). move(b,a).
% solution: move(c,d). move(a,d).
win(X) :- move(X,Y), \+ win(Y).

move(a,b). move(b,a).
move(c,d).
?- win(X).
% verdict: true
% true: win(c)
% undefined: win(a) win(b)
