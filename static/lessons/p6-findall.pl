% title: All solutions
% about: Backtracking forgets one answer before it finds the next, so no clause can count them. `findall` runs its goal to the end in a tree of its own, and keeps a copy of its first argument from each success. It then succeeds once, with the list.
% try: Ask `children(cy,N)`: with no solution the list is empty. Then put `setof` in place of `findall`, and ask again, and ask `children(P,N)`.
% ask: Add a rule for `childless(P)`, which uses `findall` to say that the person P has no child.
% expect: childless(dan) -- true
% expect: childless(cy) -- true
% expect: childless(bea) -- false
% hint: With no solution, `findall` gives the empty list.
% solution: childless(P) :- findall(C,parent(P,C),[]).
% solution: parent(ann,bea).
% solution: parent(bea,cy).
% solution: parent(ann,dan).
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
