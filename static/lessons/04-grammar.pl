% title: A left-recursive grammar
% about: 9 − 4 − 2 means (9 − 4) − 2, which is 3. So the natural grammar for subtraction is left recursive, and Prolog cannot run it. With tabling it works. The query gives the two lists of words itself.
% about: In a grammar rule, `{…}` holds an ordinary goal, which reads no word. `integer(N)` tests whether N is a whole number. In the tree, “on” shows the words that are left. In a table, “over” shows the words that an answer has read.
% try: Go through the iterations, and watch the tables of `diff`.
% then: Each iteration reads one more number. The recursive call gets the values 9, 5 and 3, for longer and longer parts of the list.
% about: In Prolog you must avoid the left recursion. The nonterminal `wrong` shows the obvious way: it reads one number first, and has the recursive call on the right. But this changes the meaning.
% try: Ask `wrong(V,[9,-,4,-,2],[])`.
% then: V is 7, not 3. The recursive call now reads `4 - 2`, so the grammar calculates 9 − (4 − 2).
% gives: wrong(V,[9,-,4,-,2],[]) -- V = 7
% ask: Add a rule for `diff` that reads a plus sign. As with minus, 9 − 4 + 2 means (9 − 4) + 2.
% expect: diff(V,[9,-,4,+,2],[]) -- solution
% expect: diff(V,[9,-,4,-,2],[]) -- solution
% expect: diff(V,[1,+,20,+,30,-,7,-,2],[]) -- solution
% hint: Copy the first rule, and change its sign in both places.
% solution: diff(V) -->
% solution:     diff(A), [-], num(B), {V is A-B}.
% solution: diff(V) -->
% solution:     diff(A), [+], num(B), {V is A+B}.
% solution: diff(V) --> num(V).
% solution:
% solution: num(N) --> [N], {integer(N)}.
% solution:
% solution: wrong(V) -->
% solution:     num(A), [-], wrong(B), {V is A-B}.
% solution: wrong(V) --> num(V).
% open: grammar=
diff(V) -->
    diff(A), [-], num(B), {V is A-B}.
diff(V) --> num(V).

num(N) --> [N], {integer(N)}.

wrong(V) -->
    num(A), [-], wrong(B), {V is A-B}.
wrong(V) --> num(V).
?- diff(V,[9,-,4,-,2],[]).
% verdict: true
% true: diff(3,[9,-,4,-,2],[])
