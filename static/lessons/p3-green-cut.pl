% title: A green cut
% about: The cut, `!`, always succeeds. It commits to its clause and to all that came before it there, and removes the other branches, which are drawn grey. These tests exclude one another, so the removed branches would have failed anyway. A cut that only saves work is called green.
% try: Delete both cuts. The answer stays, and the grey stubs grow into branches that fail.
% ask: For `grade(55,Grade)`, which clauses does a cut remove?
% wrong: The second and the third -- The first clause fails at `55 >= 70`, before its cut is reached.
% right: Only the third -- The first clause fails before its cut. The second reaches its own, which removes the clause after it.
% wrong: None -- The second clause passes both tests and reaches its cut, while the third is still untried.
% open: method=prolog
grade(Mark,high) :- Mark >= 70, !.
grade(Mark,pass) :-
    Mark >= 40, Mark < 70, !.
grade(Mark,low) :- Mark < 40.
?- grade(85,Grade).
% verdict: true
% true: grade(85,high)
