% title: the binomial (10, 5)
choose(_, 0, 1).
choose(N, N, 1) :- N > 0.
choose(N, K, C) :- K > 0, K < N, M is N-1, J is K-1, choose(M, J, A), choose(M, K, B), C is A+B.
?- choose(10, 5, C).
