% title: Unfounded sets
% about: Panic and rumour are each believed because of the other. Such a loop without negation is no support: the two form an unfounded set, and are false, so `calm` is true. A negative loop would leave them undefined instead.
% try: Press “Why?” beside `calm`. Then turn the first rule into `panic :- \+ rumour`.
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
