% title: Fibonacci
% about: No call here is a variant of its ancestor, so one iteration is enough. But tables are frozen during an iteration, so the tree works out `fib(1,_)` twice. The result under the program comes from the solver, which computes each table once.
% try: Drag the tree upwards to find both calls of `fib(1,_)`. Then ask `fib(300,F)`: the tree is cut off, but the answer is there at once. Then ask `fib(15,F)`, and press “Use live tables”.
% ask: Why is `fib(1,_)` worked out twice, although it has a table?
% wrong: The two calls are not variants -- They are: they differ only in the name of a variable, and share one table.
% wrong: The second call is a loop -- A loop repeats an ancestor. These two stand side by side, and neither comes from the other.
% right: A new answer can be used only in the next iteration -- Under this method tables are frozen while a tree is built. Live tables lift that.
fib(0,0).
fib(1,1).
fib(N,F) :-
    N > 1, A is N-1, B is N-2,
    fib(A,G), fib(B,H), F is G+H.
?- fib(3,F).
% verdict: true
% true: fib(3,2)
