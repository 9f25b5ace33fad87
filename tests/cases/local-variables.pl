% A variable that occurs only inside a negated conjunction, or only inside `\=`, means "there is none".
% verdict: true
% true: top(bo)
score(ann, 40).
score(bo, 70).
top(P) :- score(P, S), \+ (score(_, T), T > S), P \= [_|_].
?- top(P).
