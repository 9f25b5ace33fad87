% title: a game of 8 positions and 20 moves
win(X) :- move(X, Y), \+ win(Y).
move(a,b). move(a,c). move(a,d). move(b,a). move(b,c). move(b,e). move(c,a). move(c,d). move(c,f). move(d,b).
move(d,e). move(d,g). move(e,c). move(e,f). move(e,h). move(f,a). move(f,d). move(f,g). move(g,e). move(g,h).
?- win(X).
