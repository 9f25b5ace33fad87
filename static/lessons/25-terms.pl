% title: Terms
% about: An argument can have parts. `book(emma,austen)` is one value, made of a title and an author. It is a _compound term_: a name with arguments. Constants, numbers, variables and compound terms are all _terms_. The tab “Terms” draws each answer as a tree.
% about: A variable can stand for a whole term, or for one part of it. So a query can take a term apart. A compound term is only data: Prolog does not try to prove `book(emma,austen)`, and does not calculate it.
% try: Ask `owns(Who,book(Title,austen))`. Then ask `X = 1+2*3`.
% then: The first query finds the owners of books by Austen. In the second, `X` is not 7. `1+2*3` is a compound term with the name `+`, which is written between its two arguments.
% gives: owns(Who,book(Title,austen)) -- Who = ann, Title = emma
% gives: X = 1+2*3 -- X = 1+2*3
% ask: Add a rule for `reads(Person,Author)`, which says that the person owns a book by this author.
% expect: reads(Person,Author) -- solution
% hint: The body is one `owns` goal, with a `book` term in it. Write `_` for the title.
% solution: owns(ann,book(emma,austen)).
% solution: owns(ann,bike(red,wheels(2))).
% solution: owns(bob,book(ulysses,joyce)).
% solution:
% solution: reads(Person,Author) :-
% solution:     owns(Person,book(_,Author)).
% open: evaluation=prolog render=svgtree
owns(ann,book(emma,austen)).
owns(ann,bike(red,wheels(2))).
owns(bob,book(ulysses,joyce)).
?- owns(ann,Thing).
% verdict: true
% true: owns(ann,book(emma,austen)) owns(ann,bike(red,wheels(2)))
