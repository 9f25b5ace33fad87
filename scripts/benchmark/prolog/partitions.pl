% The number of partitions, whose values outgrow a handle.
:- table parts/3.
parts(0,_,1).
parts(N,Most,Count) :-
    N > 0,
    (   Most =:= 0 -> Count = 0
    ;   Most > N -> parts(N,N,Count)
    ;   Rest is N-Most, Less is Most-1, parts(Rest,Most,A), parts(N,Less,B), Count is A+B
    ).
