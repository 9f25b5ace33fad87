% title: The barber
% about: The barber shaves everyone who does not shave himself. For the mayor that is plain. For the barber, the subsidiary tree needs the negation of its own root: a negative loop. The literal is replaced by u*, and the paradox stays undefined without spoiling the other answer.
% try: Press the node N₅ to see its negative loop. Then add the fact `shaves(mayor,mayor)`.
% ask: What does a u* leaf say of its branch?
% wrong: It has failed -- A failure would make `shaves(barber,barber)` false, and then the rule would make it true.
% wrong: It ran into a limit -- That is a stop leaf. This tree is finished.
% right: It rests on a negation that could not be decided -- If no later iteration decides that negation, the answer is undefined.
shaves(barber,X) :-
    man(X), \+ shaves(X,X).

man(barber).
man(mayor).
?- shaves(barber,X).
% verdict: true
% true: shaves(barber,mayor)
% undefined: shaves(barber,barber)
