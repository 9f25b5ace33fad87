% title: Facts and queries
% about: A Prolog program says what is true. Below this text is a program of four _facts_. The first fact, `likes(ann,soup).`, says that Ann likes soup. Every fact ends with a full stop. Lesson 3 explains the picture of the search, so you do not need it yet.
% about: In `likes(ann,soup)`, the name `likes` is the _predicate_: it says what is true. In the brackets are its _arguments_: they say of whom it is true. `ann` and `soup` are _constants_. A constant is the name of one thing, and it starts with a lower-case letter.
% about: A _query_ is a question to the program. You type it in the field after `?-`, below the program. What it asks Prolog to prove is a _goal_. Prolog says true if the program proves the goal, and false if it does not.
% try: Replace the query by `likes(bob,soup)`. Then try `likes(soup,ann)`.
% then: Both are false. Prolog knows only what the program says. The order of the arguments matters, so `likes(soup,ann)` would mean that soup likes Ann.
% gives: likes(bob,soup) -- false
% gives: likes(soup,ann) -- false
% ask: Add two facts to the program: Bob likes cake, and Ann is a cook. The goals below are tested while you type.
% expect: likes(bob,cake) -- true
% expect: cook(ann) -- true
% expect: likes(bob,soup) -- false
% expect: likes(eve,cake) -- false
% expect: cook(eve) -- false
% hint: Copy a fact that is there, and change its arguments. Write the names with lower-case letters, and end each fact with a full stop.
% solution: likes(ann,soup).
% solution: likes(ann,cake).
% solution: likes(bob,fish).
% solution: likes(bob,cake).
% solution:
% solution: cook(bob).
% solution: cook(ann).
% open: evaluation=prolog
likes(ann,soup).
likes(ann,cake).
likes(bob,fish).

cook(bob).
?- likes(ann,soup).
% verdict: true
% true: likes(ann,soup)
