% title: Delay and simplification
% about: At first `go` and `stay` each wait for the other's negation. So SLG delays those negations: each moves to the left of the `|` in its node, and `go` gets a conditional answer. `rain` is declared, but has no facts, so `stay` fails after all. Simplification then drops the condition, and `go` is true.
% try: Step through it with “Step by node”, and turn that off again. Then add the fact `rain`. Now nothing decides the negative loop, and the conditional answers remain, as the residual program.
% ask: A conditional answer is still there when every tree is complete. What is its value?
% wrong: True -- Only an answer with no delayed literal is true.
% wrong: False -- It would be false if one of its delayed literals had turned out false, and it would then have left its table.
% right: Undefined -- Nothing could simplify it, so it stays in the residual program.
% open: method=slg
stay :- \+ go, rain.
go :- \+ stay.

:- dynamic rain/0.
?- stay.
% verdict: false
