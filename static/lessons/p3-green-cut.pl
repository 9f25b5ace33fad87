% title: A green cut
% about: The goal `!` is the _cut_. It always succeeds, and it limits backtracking. After a cut, Prolog tries no later clause for this call. It also looks for no more answers of the goals to the left of the cut in this clause. The cut _prunes_ those branches, and the tree draws them grey.
% try: Ask `grade(55,Grade)`. Then ask `grade(20,Grade)`.
% then: For 55, the first clause fails before its cut. The second reaches its cut, which prunes the third clause. For 20, no cut is reached, so nothing is pruned.
% gives: grade(55,Grade) -- Grade = pass
% gives: grade(20,Grade) -- Grade = low
% about: In this program, a mark passes the tests of only one clause. So the pruned branches would have failed, and the answers are the same without the cuts. A cut that only saves work is called a _green cut_.
% try: Ask `member(M,[85,20]), grade(M,Grade)`, and press “All”. The goal `member` gives M each element of the list in turn.
% then: Both marks get their grade. The cut in `grade` prunes only inside that call of `grade`. Prolog can still backtrack to `member`.
% gives: member(M,[85,20]), grade(M,Grade) -- M = 85, Grade = high; M = 20, Grade = low
% ask: For `grade(40,Grade)`, which clauses does a cut prune?
% wrong: The second and the third -- The first clause fails at `40 >= 70`, before its cut is reached.
% right: Only the third -- The first clause fails before its cut. The second passes both tests and reaches its cut, which prunes the clause after it.
% wrong: No clause -- `40 >= 40` is true, so the second clause reaches its cut. The third clause has not been tried at that time.
% open: evaluation=prolog
grade(Mark,high) :- Mark >= 70, !.
grade(Mark,pass) :-
    Mark >= 40, Mark < 70, !.
grade(Mark,low) :- Mark < 40.
?- grade(85,Grade).
% verdict: true
% true: grade(85,high)
