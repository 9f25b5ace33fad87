% A unit of tests, with a check in an option.
half(X, H) :- H is X // 2.

:- begin_tests(half).
test(even) :- half(8, 4).
test(odd, [true(H == 3)]) :- half(7, H).
:- end_tests(half).

?- run_tests.
% verdict: true
% bindings: yes
% output: "Both tests passed.\n"
