% title: Floundering
% about: The underlined literal of a node is its _selected literal_. Here the negation is selected while R has no value. It is true for some rooms and false for others, so the method cannot decide it. We say that the branch _flounders_. That is neither a success nor a failure.
% try: Set the switch at the top to “Prolog”. Then set it back to “Tabling”.
% then: Prolog says false. It asks whether any room is booked, and so it misses the free room `r2`. Floundering tells you that there is a problem.
% about: The _selection function_ chooses the selected literal. Prolog always chooses the leftmost one. In a program that has only logic, another choice gives another tree, but the same answers, if no branch flounders.
% try: Set the menu “Selection” to “safe”. Then set it back to “leftmost”.
% then: This selection function leaves a negation until it is ground. So it selects `room(R)` first, and finds `R = r2`.
% ask: Fix the rule for `free`, so that it finds the free rooms when the leftmost literal is selected.
% expect: free(R) -- solution
% hint: Put the goal that binds R before the negation.
% solution: free(R) :- room(R), \+ booked(R).
% solution:
% solution: room(r1). room(r2).
% solution: booked(r1).
free(R) :- \+ booked(R), room(R).

room(r1). room(r2).
booked(r1).
?- free(R).
% verdict: floundered
