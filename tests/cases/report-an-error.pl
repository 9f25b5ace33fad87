% A program catches an error, reports it, and goes on.
share(Sum, N, R) :- catch(R is Sum / N, E, (print_message(warning, E), R = none)).

?- share(10, 0, R).
% verdict: true
% bindings: R = none
% warning: program-message
