% SWI-Prolog has => as an operator, and textbooks use it in terms.
law((wet => slippery)).
says(A, B) :- law((A => B)).
?- says(A, B).
% verdict: true
% true: says(wet,slippery)
