% title: Shortest paths
% about: A real Prolog tables only what `:- table` names. These roads have a cycle, so there are endlessly many routes, and a plain table would never be complete. The mode `min` keeps only the least length for each pair of towns, so a longer route adds nothing. Prolog's tree shows such a table as one step.
% try: Make the road from a to c shorter than the way through b. Then replace `min` by `_`, and see what stops the run.
% ask: Add a road, so that the shortest route from a to c has length 4. Leave the direct road as it is.
% expect: route(a,c,L), L = 4 -- true
% expect: route(a,b,L), L = 2 -- true
% expect: road(a,c,L), L < 9 -- false
% hint: A second, shorter road from b to c will do. So will a way through a new town.
% solution: :- table route(_,_,min).
% solution: route(X,Y,D) :- road(X,Y,D).
% solution: route(X,Y,D) :- route(X,Z,A), road(Z,Y,B), D is A+B.
% solution: road(a,b,2).  road(b,c,3).  road(b,c,2).
% solution: road(a,c,9).  road(c,a,1).
% open: evaluation=prolog
road(a,b,2).  road(b,c,3).
road(a,c,9).  road(c,a,1).

:- table route(_,_,min).
route(X,Y,D) :- road(X,Y,D).
route(X,Y,D) :-
    route(X,Z,A), road(Z,Y,B), D is A+B.
?- route(a,Town,Length).
% verdict: true
% true: route(a,a,6) route(a,b,2) route(a,c,5)
