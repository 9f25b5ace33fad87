% title: A left-recursive grammar
% about: A rule with `-->` has two hidden arguments: the input, and what is left of it. `[-]` reads a minus sign, and `{…}` is an ordinary goal. Subtraction groups to the left, so its natural grammar is left recursive. With tables that is no trouble: the table of `diff` holds every start of the input that parses, and each iteration reads one more operator.
% try: Swap `diff(A)` and `num(B)` in the first rule. Why does the value change?
% ask: Add a rule for plus, which also groups to the left.
% expect: diff(7,[9,-,4,+,2],[]) -- true
% expect: diff(3,[9,-,4,+,2],[]) -- false
% expect: diff(3,[9,-,4,-,2],[]) -- true
% hint: Copy the first rule, and change its sign in both places.
% solution: diff(V) --> diff(A), [-], num(B), {V is A-B}.
% solution: diff(V) --> diff(A), [+], num(B), {V is A+B}.
% solution: diff(V) --> num(V).
% solution: num(N) --> [N], {integer(N)}.
diff(V) -->
    diff(A), [-], num(B), {V is A-B}.
diff(V) --> num(V).

num(N) --> [N], {integer(N)}.
?- diff(V,[9,-,4,-,2],[]).
% verdict: true
% true: diff(3,[9,-,4,-,2],[])
