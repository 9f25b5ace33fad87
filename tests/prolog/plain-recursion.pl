% Pure goals that would spend a limit if every call were tabled.
down(0).
down(N) :- N > 0, M is N - 1, down(M).
size([], 0).
size([_|T], N) :- size(T, M), N is M + 1.
slots(N) :- length(L, 20000), size(L, N).
towers(0, _, _, _, M, M).
towers(N, A, B, C, M0, M) :- N > 0, K is N - 1, towers(K, A, C, B, M0, M1), M2 is M1 + 1, towers(K, C, B, A, M2, M).
?- down(10000000).
?- slots(N).
?- towers(22, a, b, c, 0, M).
