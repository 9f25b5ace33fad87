% A left-recursive grammar over lists of tokens, which computes a value.
:- table sum//1, product//1, value/3.
sum(V) --> sum(A), [plus], product(B), { V is (A+B) mod 1009 }.
sum(V) --> product(V).
product(V) --> product(A), [times], factor(B), { V is A*B mod 1009 }.
product(V) --> factor(V).
factor(V) --> [number(V)].
factor(V) --> [open], sum(V), [close].
tokens(0,K,[number(K)]).
tokens(N,K,[open,number(N),plus,number(2),close,times,number(3),plus|Ts]) :- N > 0, M is N-1, tokens(M,K,Ts).
value(Rounds,K,V) :- between(1,Rounds,K), tokens(25,K,Ts), sum(V,Ts,[]).
