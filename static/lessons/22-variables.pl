% title: Variables
% about: A name that starts with a capital letter is a _variable_. It stands for a value that is not known yet. The query `likes(ann,Dish)` asks: for which values of `Dish` is this true? Each result, such as `Dish = soup`, is an _answer_.
% try: Type the query `likes(Who,cake)`. Then press “Next” below the answer.
% then: Prolog gives one answer at a time. The first is `Who = ann`. “Next” asks for one more, and gives `Who = bob`. “All” asks for all the others.
% gives: likes(Who,cake) -- Who = ann; Who = bob
% about: When a variable gets a value, we say that it is _bound_. `Dish = soup` is a _binding_. A variable that appears twice in a query has the same value in both places. The variable `_` means any value, and its value is not shown.
% try: Ask `likes(X,X)`. Then ask `likes(Who,_)`, and press “All”.
% then: The first query is false, because no fact has two equal arguments. The second gives each person twice, because two facts fit each person.
% gives: likes(X,X) -- false
% gives: likes(Who,_) -- Who = ann; Who = ann; Who = bob; Who = bob
% ask: Which query asks who likes fish?
% wrong: `likes(who,fish)` -- `who` starts with a lower-case letter, so it is a constant. This asks about somebody whose name is who.
% right: `likes(Who,fish)` -- `Who` is a variable, and it is in the place of the person.
% wrong: `likes(Who,Fish)` -- `Fish` starts with a capital letter, so it is a variable too. This asks for everything that anybody likes.
% wrong: `likes(fish,Who)` -- The person is the first argument. This asks what the fish likes.
% open: evaluation=prolog
likes(ann,soup).
likes(ann,cake).
likes(bob,fish).
likes(bob,cake).
?- likes(ann,Dish).
% verdict: true
% true: likes(ann,soup) likes(ann,cake)
