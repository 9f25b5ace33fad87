% title: Fibonacci
% about: No call here is a variant of its ancestor, so one iteration is enough. Tables are frozen during an iteration, so the tree still works out fib(1,_) twice. The result on the left comes from the solver, which computes each table once.
% try: Ask fib(300,F). The tree is cut off at its budget, but the answer is there at once. Then ask fib(15,F), and use live tables.
fib(0,0).
fib(1,1).
fib(N,F) :-
    N > 1, A is N-1, B is N-2,
    fib(A,G), fib(B,H), F is G+H.
?- fib(3,F).
% verdict: true
% true: fib(3,2)
