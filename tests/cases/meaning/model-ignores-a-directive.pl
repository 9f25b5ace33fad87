% Right: the model has f(a) and g(a), or the view says that it leaves directives out.
:- dynamic f/1.
:- assertz(f(a)).
g(X) :- f(X).
?- g(X).
