% title: A green cut
% about: The cut, `!`, always succeeds. It commits to its clause and to all that came before it there, and removes the other branches, which are drawn grey. These tests exclude one another, so the removed branches would have failed anyway. A cut that only saves work is called green.
% try: Delete both cuts. The answer stays, and the grey stubs grow into branches that fail.
% open: method=prolog
grade(Mark,high) :- Mark >= 70, !.
grade(Mark,pass) :-
    Mark >= 40, Mark < 70, !.
grade(Mark,low) :- Mark < 40.
?- grade(85,Grade).
% verdict: true
% true: grade(85,high)
