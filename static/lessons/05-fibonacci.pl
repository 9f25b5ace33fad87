% title: Fibonacci
% about: Each Fibonacci number is the sum of the two before it. No call here is a loop, so one iteration is enough. But in SLTNF the tables are _frozen_ during an iteration: a new answer can be used only in the next one. So the tree proves `fib(1,_)` twice. With _live tables_, a new answer can be used immediately.
% try: Ask `fib(15,F)`. Then press “Use live tables” above the tree.
% then: With frozen tables the tree has thousands of nodes. With live tables it has fewer than a hundred, because each number is calculated only once.
% gives: fib(15,F) -- F = 610
% about: The answers below the query do not come from the tree. They come from the _solver_, a part of this page that uses tables and draws nothing. So you get the answers even when the tree is too large to draw.
% try: Ask `fib(300,F)`.
% then: The answer has 63 digits, and it appears immediately.
% gives: fib(300,F) -- F = 222232244629420445529739893461909967206666939096499764990979600
% ask: Under SLTNF, why is `fib(1,_)` proved twice in the tree of `fib(3,F)`, although it has a table?
% wrong: The two calls are not variants -- They are variants: they differ only in the name of a variable. So they have the same table.
% wrong: The second call is a loop -- A loop repeats an ancestor. Neither of these calls is an ancestor of the other.
% right: A new answer can be used only in the next iteration -- The tables are frozen while a tree is built. Live tables remove this limit.
fib(0,0).
fib(1,1).
fib(N,F) :-
    N > 1, A is N-1, B is N-2,
    fib(A,G), fib(B,H), F is G+H.
?- fib(3,F).
% verdict: true
% true: fib(3,2)
