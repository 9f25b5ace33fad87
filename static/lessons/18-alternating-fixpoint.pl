% title: The alternating fixpoint
% about: This is what all the methods compute. Stage 1 lets every negation hold, and so has too much. Stage 2 lets only those hold whose atom is not even in stage 1, and so has too little. The two estimates close in on each other, and what is left between them is undefined.
% try: Go through the stages with the arrow keys, and press a cell for its reason. Then add move(e,d), and see the draw disappear.
% ask: An atom is in every odd stage, and in no even one. What is its value?
% wrong: True -- The true atoms are those that even the careful estimates, the even stages, come to have.
% wrong: False -- The false atoms are those that even the generous estimates, the odd stages, come to lack.
% right: Undefined -- It stays between the two estimates, as `win(e)` and `win(f)` do.
% open: fixpoint=1
win(X) :- move(X,Y), \+ win(Y).

move(a,b).  move(b,c).  move(c,d).
move(e,f).  move(f,e).
?- win(X).
% verdict: true
% true: win(a) win(c)
% undefined: win(e) win(f)
