% title: Left recursion
% about: Prolog never answers this query: the first clause calls itself for ever. Here the repeated call is a variant of its ancestor, so it ends in a loop leaf and waits for the table. Each iteration hands it the answers of the one before, until no new one turns up.
% try: Step through the iterations and watch the table grow. Then choose the method Prolog, to see how far its search gets.
ancestor(X,Y) :-
    ancestor(X,Z), parent(Z,Y).
ancestor(X,Y) :- parent(X,Y).

parent(ann,bea).
parent(bea,cy).
?- ancestor(ann,Y).
% verdict: true
% true: ancestor(ann,bea) ancestor(ann,cy)
