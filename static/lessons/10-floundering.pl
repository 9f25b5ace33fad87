% title: Floundering
% about: The negation is selected while R is still unbound. Prolog would ask whether any room is booked, and wrongly answer that none is free. This method says that it cannot tell: the branch flounders, which is not the same as failing.
% try: Set the menu “Rule” to “safe”, which selects another literal first.
% ask: Mend the clause for `free`, so that the free rooms are found when the leftmost literal is always selected.
% expect: free(R) -- true
% expect: free(r2) -- true
% expect: free(r1) -- false
% hint: Let `room` bind R before the negation is selected.
% solution: free(R) :- room(R), \+ booked(R).
% solution: room(r1). room(r2).
% solution: booked(r1).
free(R) :- \+ booked(R), room(R).

room(r1). room(r2).
booked(r1).
?- free(R).
% verdict: floundered
