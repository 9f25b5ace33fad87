% title: Nim with 16 counters
take(1). take(2). take(3).
win(N) :- take(K), N >= K, M is N-K, \+ win(M).
?- win(16).
