% An emulator of a stack machine, which adds up squares.
code(0,dup).      code(1,zero(12)). code(2,dup).     code(3,dup).   code(4,mul).    code(5,rot).
code(6,add).      code(7,swap).     code(8,push(-1)). code(9,add).  code(10,nop).   code(11,goto(0)).
code(12,drop).    code(13,stop).
run(At,Stack,Result) :- code(At,Op), Next is At+1, do(Op,Next,Stack,Result).
do(stop,_,[X],X).
do(nop,N,S,R) :- run(N,S,R).
do(goto(N),_,S,R) :- run(N,S,R).
do(zero(To),N,[X|S],R) :- ( X =:= 0 -> run(To,S,R) ; run(N,S,R) ).
do(push(X),N,S,R) :- run(N,[X|S],R).
do(drop,N,[_|S],R) :- run(N,S,R).
do(dup,N,[X|S],R) :- run(N,[X,X|S],R).
do(swap,N,[X,Y|S],R) :- run(N,[Y,X|S],R).
do(rot,N,[X,Y,Z|S],R) :- run(N,[Z,X,Y|S],R).
do(add,N,[X,Y|S],R) :- Z is X+Y, run(N,[Z|S],R).
do(mul,N,[X,Y|S],R) :- Z is X*Y mod 1000003, run(N,[Z|S],R).
