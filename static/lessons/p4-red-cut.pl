% title: A red cut
% about: The second clause has no test: it relies on the cut to be left out when X is the larger. A cut that changes the answers is called red. The clauses can then no longer be read one at a time, and the second one, on its own, is wrong.
% try: Ask `larger(5,3,3)`. Why is the cut never reached? Mend it by binding the result after the cut: `larger(X,Y,Z) :- X >= Y, !, Z = X.`
% open: method=prolog
larger(X,Y,X) :- X >= Y, !.
larger(_,Y,Y).
?- larger(5,3,Z).
% verdict: true
% true: larger(5,3,5)
