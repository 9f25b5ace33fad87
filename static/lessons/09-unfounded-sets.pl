% title: Unfounded sets
% about: Each of two rumours is believed because of the other. A positive loop is no support: the two form an unfounded set, and are false, so calm is true. A loop through negation would leave them undefined instead.
% try: Press Why? beside calm. Then turn the first rule into panic :- \+ rumour.
% ask: Give the rumour a source outside the circle, so that there is panic and no calm.
% expect: panic -- true
% expect: rumour -- true
% expect: calm -- false
% hint: One fact is enough.
% solution: panic :- rumour.
% solution: rumour :- panic.
% solution: rumour.
% solution: calm :- \+ panic.
panic :- rumour.
rumour :- panic.

calm :- \+ panic.
?- calm.
% verdict: true
% true: calm
