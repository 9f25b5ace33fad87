% title: The barber
% about: The barber shaves every man who does not shave himself. So he shaves the mayor. Does he shave himself? If he does, he must not, and if he does not, he must. In the tree, this is a negative loop. The answer for the barber is undefined, and the answer for the mayor is still true.
% try: Press the node N₅ to see the negative loop. Then add the fact `shaves(mayor,mayor).`
% then: The barber no longer shaves the mayor. The new fact has made a true answer false, which can happen only in a program with negation. The answer for the barber stays undefined.
% edit: shaves(mayor,mayor).
% gives: shaves(barber,mayor) -- false
% gives: shaves(barber,barber) -- undefined
% practice: negative-loop
% ask: What does a u* leaf say about its branch?
% wrong: The branch has failed -- Then `shaves(barber,barber)` would be false, and the rule would make it true.
% wrong: The branch has reached a limit -- Such a leaf has the sign “stop”. This tree is finished.
% right: The branch depends on a negation that is not decided -- If no later iteration decides that negation, the answer is undefined.
shaves(barber,X) :-
    man(X), \+ shaves(X,X).

man(barber).
man(mayor).
?- shaves(barber,X).
% verdict: true
% true: shaves(barber,mayor)
% undefined: shaves(barber,barber)
