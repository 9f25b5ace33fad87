% title: Floundering
% about: The negation is selected while R is still unbound. Prolog would ask whether any room is booked, and wrongly answer that none is free. This method says that it cannot tell: the branch flounders, which is not the same as failing.
% try: Choose the rule safe, or swap the two literals.
free(R) :- \+ booked(R), room(R).

room(r1). room(r2).
booked(r1).
?- free(X).
% verdict: floundered
