% A table that keeps the best answer by a partial order.
:- table fare(_,_,po('<'/2)).
fare(A, B, C) :- leg(A, B, C).
fare(A, B, C) :- fare(A, M, C1), leg(M, B, C2), C is C1 + C2.
leg(home, port, 9).  leg(home, mill, 2).  leg(mill, port, 3).
?- fare(home, port, C).
% verdict: true
% true: fare(home,port,5)
