% title: Unfounded sets
% about: There is panic if there is a rumour, and a rumour if there is panic. Each of the two atoms can be proved only from the other one. Such atoms are an _unfounded set_, and they are false. So `calm` is true. A loop without negation does not by itself make an atom undefined.
% try: Press “Why?” beside the answer. Then ask `panic`.
% then: `panic` is false. Its only branch ends in a loop, and its table is complete with no answer.
% gives: panic -- false
% practice: unfounded-set
% ask: Gossip causes a rumour too. Add a rule that says so, and the fact `gossip.`
% expect: gossip -- true
% expect: panic, rumour -- true
% expect: calm -- false
% expect: clause(rumour,Body) -- solution
% hint: `rumour` needs a second rule, with the body `gossip`.
% solution: panic :- rumour.
% solution: rumour :- panic.
% solution: rumour :- gossip.
% solution: gossip.
% solution:
% solution: calm :- \+ panic.
panic :- rumour.
rumour :- panic.

calm :- \+ panic.
?- calm.
% verdict: true
% true: calm
