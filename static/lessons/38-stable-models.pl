% title: Stable models
% about: We drink tea if we do not drink coffee, and coffee if we do not drink tea. In the well-founded model, both atoms are undefined. Another view is that this program has two meanings: one with tea, and one with coffee. To test such a meaning, we first guess which atoms are true.
% about: The guess decides each negation. We delete each rule with a false negation, and remove the true negations from the other rules. The result is the _reduct_, which has no negation. If the least model of the reduct is exactly the guess, the guess is a _stable model_.
% try: Press “Why?” under one of the two models.
% then: For the model with tea, the rule for `coffee` is deleted, and the rule for `tea` becomes a fact. The least model of this reduct has `tea` and `awake`.
% about: `awake` is in both stable models, although it is undefined in the well-founded model. A program can have many stable models, or none. It always has exactly one well-founded model.
% try: Press “All stable models” to return to the list. Then add the rule `odd :- \+ odd.`
% then: No stable model is left. If the guess has `odd`, the reduct does not prove it. If the guess does not have `odd`, the reduct proves it.
% edit: odd :- \+ odd.
% gives: odd -- undefined
% ask: What are the stable models of the one rule `p :- \+ q.`?
% right: Only the set with `p` -- For this guess the reduct is the fact `p`, and its least model is the guess.
% wrong: The set with `p`, and the set with `q` -- For the guess `q`, the rule is deleted. The least model is then empty, so it is not the guess.
% wrong: Only the empty set -- For the empty guess, the reduct is the fact `p`. Its least model has `p`, so it is not the guess.
% open: stable=
tea :- \+ coffee.
coffee :- \+ tea.

awake :- tea.
awake :- coffee.
?- awake.
% verdict: undefined
% undefined: awake
