% title: Storing results yourself
% about: In Prolog without tables, you can store results in the database. This `fib` first looks for a result in `known`. If there is one, the cut prunes the second clause. If there is none, the second clause calculates the result, and stores it with `assertz`.
% try: Press “Step by node”, and find the two calls of `fib` for the number 2.
% then: The first call calculates the result and stores it. The second call finds it in `known`.
% about: This saves the same work as live tables. But the program is harder to read, and it changes while it runs. It also does not help against loops: a result is stored only when its call has finished.
% try: Type `fib(10,F)` and press Enter. Then look at the panel “Database”.
% then: It has a fact `known` for each number up to 10. These facts stay for your next query.
% gives: fib(10,F) -- F = 55
% ask: What can a table do that `known` cannot do?
% wrong: Keep a result for a later call -- Both can do that. It is the purpose of `assertz` here.
% right: Notice a call that has not finished yet -- `known` gets a fact only when there is a result. With left recursion, the call would repeat before anything is stored.
% wrong: Store numbers -- Both can store any term.
% open: evaluation=prolog
:- dynamic known/2.
known(0,0).  known(1,1).

fib(N,F) :- known(N,F), !.
fib(N,F) :-
    N > 1, A is N-1, B is N-2,
    fib(A,X), fib(B,Y), F is X+Y,
    assertz(known(N,F)).
?- fib(4,F).
% verdict: true
% true: fib(4,3)
