% A sieve, by assert and retract.
:- dynamic(open_number/1).
fill(N) :- between(2,N,I), assertz(open_number(I)), fail.
fill(_).
strike(P,N) :- Last is N // P, between(P,Last,I), M is P*I, retract(open_number(M)), fail.
strike(_,_).
sift(N) :- between(2,N,P), P*P =< N, open_number(P), strike(P,N), fail.
sift(_).
primes(N,Count) :- fill(N), sift(N), findall(P,open_number(P),Ps), length(Ps,Count).
