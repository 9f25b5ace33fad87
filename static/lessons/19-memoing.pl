% title: Memoing by hand
% about: Without tables, a Prolog programmer stores each result with `assertz`, and looks there first. The cut keeps a stored result from being worked out again. It works, but the program now changes as it runs, and a call that meets itself before it has a result would still loop.
% try: Press “Step by node”, and find where `known` answers a call for 2. Then delete the first clause of `fib` and the `assertz`, turn the two facts into facts of `fib`, switch to “Tabling”, and set “Method” to “Live tables”: the same saving.
% ask: What can a table do that `known` cannot?
% wrong: Keep a result for a later call -- Both do that: it is what `assertz` is for here.
% right: Notice a call that is still being worked out -- `known` is filled only when a result is there, so a left recursion would loop before anything is stored.
% wrong: Work with numbers -- Neither cares what kind of term a result is.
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
