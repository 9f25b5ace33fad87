% title: Delay and simplification
% about: SLG does not use u*. Here `stay` and `go` each wait for the negation of the other. So SLG _delays_ these negations: it moves them to the left of the sign `|`, and goes on with the other literals. An answer that has delayed literals is a _conditional answer_.
% about: `rain` has no clause, so `stay` fails. Now the delayed negation of `stay` is known to be true. _Simplification_ removes it from the conditional answer, and so `go` is true.
% try: Press “Step by node”, and go through the steps. Find the step in which `go` loses its condition.
% then: It comes after the table of `stay` is complete with no answer.
% about: If nothing decides a delayed literal, the answer stays conditional. Such answers are the _residual program_. It shows how the undefined atoms depend on each other.
% try: Add the fact `rain.`, and go to the last step.
% then: Now `stay` does not fail. Both `stay` and `go` keep a conditional answer, and the panel “Tables” shows the residual program.
% edit: rain.
% gives: stay -- undefined
% ask: An answer is still conditional when every table is complete. What is its value?
% wrong: True -- An answer is true only if it has no delayed literal.
% wrong: False -- If one of its delayed literals were false, simplification would have removed the answer.
% right: Undefined -- Nothing decides its delayed literals, so it stays in the residual program.
% open: method=slg
stay :- \+ go, rain.
go :- \+ stay.

:- dynamic rain/0.
?- stay.
% verdict: false
