% title: Shortest paths
% about: These roads have a cycle, so there are endlessly many routes, each with a length of its own, and a plain table would never be complete. The mode `min` keeps only the least length for each pair of towns. A longer route then adds nothing, and the table completes. The tree shows it as one step.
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
% open: method=prolog
:- table route(_,_,min).

route(X,Y,D) :- road(X,Y,D).
route(X,Y,D) :-
    route(X,Z,A), road(Z,Y,B), D is A+B.

road(a,b,2).  road(b,c,3).
road(a,c,9).  road(c,a,1).
?- route(a,Town,Length).
% verdict: true
% true: route(a,a,6) route(a,b,2) route(a,c,5)
