% title: The alternating fixpoint
% about: The _alternating fixpoint_ defines the well-founded model without a tree. It calculates one least model after another, and each is called a _stage_. Stage 1 assumes that every negation is true. So it has all atoms that can possibly be true, and perhaps too many.
% about: Each later stage takes `\+ A` as true only if A is not in the stage before it. Stage 1 has too many atoms, so stage 2 has too few: all of its atoms are certainly true. The odd stages get smaller, and the even stages get larger, until they stop changing.
% try: Go through the stages with the arrows. Press a cell to see its reason.
% then: `win(c)` is in every stage from 1 on. `win(b)` is in stage 1, but not in stage 3. `win(a)` is not in stage 2, but it is in stage 4, so it is true.
% about: At the end, an atom is true if it is in the last even stage. It is false if it is not in the last odd stage. Every other atom is undefined.
% try: Add the fact `move(e,d).`, and go to the last stage.
% then: Now `e` has a move to a lost position. So `win(e)` is true, `win(f)` is false, and no atom is undefined.
% edit: move(e,d).
% gives: win(e) -- true
% gives: win(f) -- false
% ask: An atom is in every odd stage, and in no even stage. What is its value?
% wrong: True -- A true atom is in the last even stage.
% wrong: False -- A false atom is not in the last odd stage.
% right: Undefined -- It is always possible and never certain.
% open: fixpoint=1
win(X) :- move(X,Y), \+ win(Y).

move(a,b).  move(b,c).  move(c,d).
move(e,f).  move(f,e).
?- win(X).
% verdict: true
% true: win(a) win(c)
% undefined: win(e) win(f)
