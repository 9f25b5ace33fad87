% title: Dialogue
% about: `write(Term)` prints a term, and `nl` starts a new line. A text in single quotes, such as `'Hello, '`, is one constant. The output appears below the query. In the tree it follows the sign », at the node that prints it.
% try: Ask `greet(bob), fail`.
% then: The query is false, but the greeting is printed. Backtracking cannot remove output.
% gives: greet(bob), fail -- false
% about: `read(X)` waits until you type a term, and unifies X with it. `chat` reads a name, and gives it to `reply`. For `bye`, the first clause of `reply` ends the dialogue. For any other name, the second clause greets you, and calls `chat` again.
% try: Type `chat` and press Enter. Reply `ann`, and then `bye`, in the field that appears.
% then: The program greets Ann and asks again. After `bye` the query is true. Each question adds nodes to the tree.
% ask: You reply `Ann`, with a capital letter. What does `chat` do?
% wrong: It prints `Hello, Ann` -- `read` reads a term, and `Ann` is a variable. For a constant with a capital letter, type `'Ann'`.
% right: It prints `Goodbye` -- `Ann` is a variable, so it unifies with `bye` in the first clause of `reply`.
% wrong: It reports an error -- A variable is a term, so `read` accepts it.
% open: evaluation=prolog
greet(Name) :-
    write('Hello, '), write(Name), nl.

chat :-
    write('Name? '), read(X),
    reply(X).

reply(bye) :- !, write('Goodbye'), nl.
reply(Name) :- greet(Name), chat.
?- greet(ann).
% verdict: true
% true: greet(ann)
% output: "Hello, ann\n"
