% title: A red cut
% about: The second clause has no test: it relies on the cut to be left out when X is the larger. A cut that changes the answers is called red. The clauses can then no longer be read one at a time, and the second one, on its own, is wrong.
% try: Ask `larger(5,3,3)`. It succeeds, although 3 is not the larger. Why is the cut never reached?
% ask: Mend `larger`, so that it is also right when its third argument is given.
% expect: larger(5,3,5) -- true
% expect: larger(2,3,3) -- true
% expect: larger(5,3,3) -- false
% hint: The head of the first clause must fit any result, so that the cut is reached. Bind the result after the cut.
% solution: larger(X,Y,Z) :- X >= Y, !, Z = X.
% solution: larger(_,Y,Y).
% open: evaluation=prolog
larger(X,Y,X) :- X >= Y, !.
larger(_,Y,Y).
?- larger(5,3,Z).
% verdict: true
% true: larger(5,3,5)
