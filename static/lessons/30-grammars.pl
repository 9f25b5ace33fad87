% title: Grammars
% about: A _grammar rule_ describes a list of words. Its sign is `-->`. The first rule here reads: a sentence is a noun phrase (`np`), then a verb, and then a noun phrase. A name such as `noun` is a _nonterminal_. A list such as `[the]` stands for exactly these words.
% about: The goal `phrase(sentence,Words)` is true if the list Words is a sentence of the grammar. Like other predicates, it works in both directions: it can test a list, and it can make one.
% try: Ask `phrase(sentence,[the,cat,sees])`. Then ask `phrase(sentence,Words)`, and press “All”.
% then: The first query is false, because a noun phrase must follow the verb. The second makes all four sentences of this grammar.
% gives: phrase(sentence,[the,cat,sees]) -- false
% gives: aggregate_all(count,phrase(sentence,_),N) -- N = 4
% about: Prolog turns each grammar rule into a clause with two more arguments. They are the list of words before the nonterminal is read, and the list that is left after it.
% try: Ask `np([the,cat,sees],Rest)`. Press “As a grammar” to show or hide the two lists.
% then: Rest is `[sees]`, because `np` reads the first two words.
% gives: np([the,cat,sees],Rest) -- Rest = [sees]
% ask: Add a second rule for `sentence`: a noun phrase, and then the word `sleeps`.
% expect: phrase(sentence,Words) -- solution
% hint: The body has the nonterminal `np`, and then a list with one word.
% solution: sentence --> np, verb, np.
% solution: sentence --> np, [sleeps].
% solution: np --> [the], noun.
% solution: noun --> [cat].
% solution: noun --> [dog].
% solution: verb --> [sees].
% open: evaluation=prolog grammar=
sentence --> np, verb, np.
np --> [the], noun.
noun --> [cat].
noun --> [dog].
verb --> [sees].
?- phrase(sentence,[the,cat,sees,the,dog]).
% verdict: true
% bindings: yes
