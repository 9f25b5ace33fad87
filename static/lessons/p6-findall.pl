% title: Collecting answers
% about: When Prolog backtracks, it forgets one answer before it finds the next. To count or compare answers, we need them in a list. `findall(C,Goal,List)` searches for all answers of Goal, in a subsidiary tree. List gets the value of C from each answer. `length` then counts the elements.
% try: Ask `findall(C,parent(ann,C),L)`. Then ask `findall(C,parent(cy,C),L)`.
% then: L is `[bea,dan]`, and then `[]`. `findall` succeeds even if its goal has no answer. C itself has no value afterwards.
% gives: findall(C,parent(ann,C),L) -- C = _A, L = [bea,dan]
% gives: findall(C,parent(cy,C),L) -- C = _A, L = []
% about: `setof` is similar, but it sorts the list and removes repeated elements. It fails if its goal has no answer. If the goal has other variables, `setof` gives one list for each of their values.
% try: Ask `findall(C,parent(P,C),L)`. Then ask `setof(C,parent(P,C),L)`, and press “All”.
% then: `findall` gives one list with all three children, and does not bind P. `setof` gives two answers: the children of Ann, and the children of Bea.
% gives: findall(C,parent(P,C),L) -- C = _A, P = _B, L = [bea,cy,dan]
% gives: setof(C,parent(P,C),L) -- C = _A, P = ann, L = [bea,dan]; C = _A, P = bea, L = [cy]
% about: To give `findall` several goals, put them in brackets, so that they are one argument. A useful second goal is `A \= B`, which succeeds if A and B do not unify.
% try: Ask `findall(C,(parent(_,C), C \= cy),L)`.
% then: L is `[bea,dan]`. The second goal fails for Cy, so Cy is not in the list.
% gives: findall(C,(parent(_,C), C \= cy),L) -- C = _A, L = [bea,dan]
% ask: Add a rule for `siblings(Child,List)`, where List has the other children of the parent of Child.
% expect: siblings(bea,List) -- solution
% expect: siblings(dan,List) -- solution
% expect: siblings(cy,List) -- solution
% hint: First find the parent P. Then give `findall` two goals in brackets: `(parent(P,S), S \= Child)`.
% solution: children(P,N) :-
% solution:     findall(C,parent(P,C),Cs),
% solution:     length(Cs,N).
% solution:
% solution: parent(ann,bea).
% solution: parent(bea,cy).
% solution: parent(ann,dan).
% solution:
% solution: siblings(Child,List) :-
% solution:     parent(P,Child),
% solution:     findall(S,(parent(P,S), S \= Child),List).
% open: evaluation=prolog
children(P,N) :-
    findall(C,parent(P,C),Cs),
    length(Cs,N).

parent(ann,bea).
parent(bea,cy).
parent(ann,dan).
?- children(ann,N).
% verdict: true
% true: children(ann,2)
