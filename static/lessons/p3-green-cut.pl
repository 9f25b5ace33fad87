% title: A green cut
% about: The cut, `!`, always succeeds. After it, Prolog tries no later clause for this call, and does not retry the goals to its left. Those branches are pruned: each is drawn grey, with the node of the cut that did it. The tests here exclude one another, so the pruned branches would have failed anyway. A cut that only saves work is called green.
% try: Delete both cuts. The answer stays, and the grey nodes grow into branches that fail.
% ask: For `grade(55,Grade)`, which clauses does a cut remove?
% wrong: The second and the third -- The first clause fails at `55 >= 70`, before its cut is reached.
% right: Only the third -- The first clause fails before its cut. The second reaches its own, which removes the clause after it.
% wrong: None -- The second clause passes both tests and reaches its cut, while the third is still untried.
% open: evaluation=prolog
grade(Mark,high) :- Mark >= 70, !.
grade(Mark,pass) :-
    Mark >= 40, Mark < 70, !.
grade(Mark,low) :- Mark < 40.
?- grade(85,Grade).
% verdict: true
% true: grade(85,high)
