% title: Shortest paths
% about: Systems such as SWI-Prolog and XSB have tabling too. They use it only for the predicates that the directive `table` names. The switch at the top is set to “Prolog” here, and the directive gives `route` a table. Prolog's tree shows a call with a table as one step.
% about: These roads have a cycle, so there are infinitely many routes, with greater and greater lengths. A table of all of them would never be complete. The word `min` in the directive keeps only the least length for each pair of towns. A longer route is then no new answer.
% try: Ask `route(a,c,L)`. Then ask `route(a,a,L)`.
% then: The way from `a` to `c` through `b` has length 5, so the direct road of length 9 is not an answer. The shortest way from `a` back to `a` has length 6.
% gives: route(a,c,L) -- L = 5
% gives: route(a,a,L) -- L = 6
% ask: Add a second road from `b` to `c`, so that the shortest route from `a` to `c` has length 4.
% expect: route(From,To,Length) -- solution
% hint: The road from `a` to `b` has length 2. What length is left for the new road?
% solution: road(a,b,2).  road(b,c,3).
% solution: road(b,c,2).
% solution: road(a,c,9).  road(c,a,1).
% solution:
% solution: :- table route(_,_,min).
% solution: route(X,Y,D) :- road(X,Y,D).
% solution: route(X,Y,D) :-
% solution:     route(X,Z,A), road(Z,Y,B), D is A+B.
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
