% title: The database
% about: The clauses of a program are its _database_, and a program can change them while it runs. `assertz(Fact)` adds a fact at the end. `retract(Fact)` removes the first fact that unifies with Fact, and fails if there is none.
% about: A line that starts with `:-` is a _directive_: an instruction for Prolog itself. The directive `dynamic` says which predicates may change. `item/1` means the predicate `item` with one argument.
% try: Type `need(jam)` and press Enter. Look at the panel “Database”. Then ask `item(X)`, and press “All”.
% then: Jam is now an item. A change lasts from one query to the next, but only if you press Enter. An edit of the program, or “Restart”, removes all changes.
% gives: need(jam), item(X) -- X = milk; X = tea; X = jam
% about: Backtracking removes bindings, but it does not remove changes to the database. So the result of a query can depend on earlier queries. Use arguments to pass values where you can, and the database only where you must.
% try: Enter `need(rice), fail`. The goal `fail` always fails. Then ask `item(rice)`.
% then: The first query is false, but the fact that it has added stays. So the second query is true.
% gives: (need(rice), fail ; item(rice)) -- true
% ask: Add a rule for `buy(X)`. It removes the fact `item(X)`, and adds the fact `bought(X)`. If X is no item, it fails and changes nothing.
% expect: buy(tea), bought(X) -- solution
% expect: buy(tea), item(X) -- solution
% expect: \+ buy(jam), \+ bought(jam) -- true
% hint: Call `retract` first. If it fails, Prolog does not reach `assertz`.
% solution: :- dynamic item/1, bought/1.
% solution: item(milk).
% solution: item(tea).
% solution:
% solution: need(X) :- assertz(item(X)).
% solution:
% solution: buy(X) :-
% solution:     retract(item(X)), assertz(bought(X)).
% open: evaluation=prolog side=database
:- dynamic item/1, bought/1.
item(milk).
item(tea).

need(X) :- assertz(item(X)).
?- item(X).
% verdict: true
% true: item(milk) item(tea)
