% title: Recursion
% about: A house holds a box, the box holds a bag, and the bag holds a key. So the house contains the key. One rule with a fixed number of `holds` goals cannot cover every depth. We need _recursion_: a rule that calls its own predicate.
% about: `contains` has two clauses. The first is the _base case_, which has no recursion: X holds Y directly. The second takes one step from X to Z, and then calls `contains` for the rest of the way. Each use of a clause gets new variables, which the tree shows with small numbers.
% try: Ask `contains(X,key)`, and press “All”. Then ask `contains(key,Y)`.
% then: The first query finds the bag, the house and the box. The second is false. The recursion stops at the key, because the key holds nothing.
% gives: contains(X,key) -- X = bag; X = house; X = box
% gives: contains(key,Y) -- false
% ask: Add clauses for `trip(From,To)`, which says that one or more flights lead from From to To.
% expect: trip(From,To) -- solution
% hint: Write two clauses, like those of `contains`. In the second one, put the `flight` goal before the recursive call.
% solution: contains(X,Y) :- holds(X,Y).
% solution: contains(X,Y) :-
% solution:     holds(X,Z), contains(Z,Y).
% solution:
% solution: holds(house,box).  holds(box,bag).
% solution: holds(bag,key).
% solution:
% solution: flight(oslo,rome). flight(rome,lima).
% solution: flight(lima,baku). flight(baku,doha).
% solution: flight(doha,bern). flight(bern,riga).
% solution:
% solution: trip(From,To) :- flight(From,To).
% solution: trip(From,To) :-
% solution:     flight(From,Via), trip(Via,To).
% open: evaluation=prolog
contains(X,Y) :- holds(X,Y).
contains(X,Y) :-
    holds(X,Z), contains(Z,Y).

holds(house,box).  holds(box,bag).
holds(bag,key).

flight(oslo,rome). flight(rome,lima).
flight(lima,baku). flight(baku,doha).
flight(doha,bern). flight(bern,riga).
?- contains(box,Thing).
% verdict: true
% true: contains(box,bag) contains(box,key)
