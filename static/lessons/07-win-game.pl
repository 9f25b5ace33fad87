% title: The win game
% about: Two players move in turn, and a player who cannot move loses. So a position is won if it has a move to a position that is not won. There is no move from `d`, so `c` is won. This program is not stratified, because `win` depends on its own negation.
% about: To decide `win(a)` we need `win(b)`, and to decide `win(b)` we need `win(a)`. A negation that needs its own result is a _negative loop_. The tree replaces it by _u*_, which means that it is not decided so far. A branch with only u* left is neither a success nor a failure.
% try: Ask `win(a)`. Then press the node N₅.
% then: An arc joins the negation of `win(a)` to the root, where `win(a)` is still being decided.
% about: If no iteration decides such a branch, its answer is _undefined_. That is a third value, besides true and false. In this game it means a draw. The _well-founded model_ gives one of these three values to every ground atom of every program. Tabling calculates this model.
% try: For the query `win(a)`, press “Why?” below the query.
% then: `win(a)` depends on the negation of `win(b)`, which depends on the negation of `win(a)`. Nothing else decides them.
% gives: win(a) -- undefined
% ask: Add one move from `a`, so that `a` is won and `b` is lost.
% expect: win(X) -- solution
% expect: move(b,a), move(a,b) -- true
% expect: move(a,Y), \+ win(Y), Y \= b -- true
% hint: A position is won if it has a move to a lost position, and `d` is lost.
% solution: win(X) :- move(X,Y), \+ win(Y).
% solution:
% solution: move(a,b). move(b,a).
% solution: move(c,d). move(a,d).
win(X) :- move(X,Y), \+ win(Y).

move(a,b). move(b,a).
move(c,d).
?- win(X).
% verdict: true
% true: win(c)
% undefined: win(a) win(b)
