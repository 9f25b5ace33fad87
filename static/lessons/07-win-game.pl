% title: The win game
% about: A position is won if some move leads to a position that is not. From d there is no move, so c is won. Between a and b the players can move for ever: each depends on the other's negation, and both are undefined. Undefined is a draw.
% try: Press Why? beside win(a). Then add move(b,d) and see the draw disappear.
win(X) :- move(X,Y), \+ win(Y).

move(a,b). move(b,a).
move(c,d).
?- win(X).
% verdict: true
% true: win(c)
% undefined: win(a) win(b)
