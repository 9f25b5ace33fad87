% title: Delay and simplification
% about: Here go waits on ¬stay and stay on ¬go, so neither tree can be completed. SLG delays one negation: it moves to the left of the bar, and the answer is conditional. Later the tree of stay fails for another reason, and simplification drops the condition.
% try: Step through it. Then add the fact rain. Now nothing decides the loop, and the conditional answers remain, as the residual program.
% open: method=slg
stay :- \+ go, rain.
go :- \+ stay.

:- dynamic rain/0.
?- stay.
% verdict: false
