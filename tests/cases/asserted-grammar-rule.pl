% A grammar learns a word while it runs.
:- dynamic noun/2.
learn(W) :- dcg_translate_rule((noun --> [W]), Clause), assertz(Clause).

?- learn(owl), phrase(noun, W).
% verdict: true
% bindings: W = [owl]
