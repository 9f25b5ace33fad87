% title: Delay and simplification
% about: Here go waits on ¬stay and stay on ¬go, so neither tree can be completed. SLG delays one negation: it moves to the left of the bar, and the answer is conditional. Later the tree of stay fails for another reason, and simplification drops the condition.
% try: Step through it. Then add the fact rain. Now nothing decides the loop, and the conditional answers remain, as the residual program.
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
