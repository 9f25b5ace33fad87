% title: The alternating fixpoint
% about: This defines the well-founded answers, with no tree. Stage 1 assumes that every negation holds, so it lists all that might be true. Stage 2 lets `\+ A` hold only if A is missing from stage 1, so all that it lists is surely true. The two estimates close in on each other, and what is left between them is undefined.
% try: Go through the stages with the arrows, and press a cell for its reason. Then add `move(e,d)`, and see the draw disappear.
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
