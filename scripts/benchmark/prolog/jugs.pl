% A search of structured states, with arithmetic.
:- table state/2.
state(Size,j(0,0,0)) :- Size > 0.
state(Size,Next) :- state(Size,Now), A is Size, B is 2*Size+1, C is 3*Size-1, move(Now,j(A,B,C),Next).
move(j(_,Y,Z),j(A,_,_),j(A,Y,Z)).
move(j(X,_,Z),j(_,B,_),j(X,B,Z)).
move(j(_,Y,Z),_,j(0,Y,Z)).
move(j(X,Y,_),_,j(X,Y,0)).
move(j(X,Y,Z),j(_,B,_),j(X1,Y1,Z)) :- pour(X,Y,B,X1,Y1).
move(j(X,Y,Z),j(_,_,C),j(X,Y1,Z1)) :- pour(Y,Z,C,Y1,Z1).
move(j(X,Y,Z),j(A,_,_),j(X1,Y,Z1)) :- pour(Z,X,A,Z1,X1).
pour(From,To,Room,From1,To1) :- Flow is min(From,Room-To), From1 is From-Flow, To1 is To+Flow.
