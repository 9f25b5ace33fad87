% The number of ways to throw a sum with some dice, by a memo table with conditions and a loop.
:- table throws/3.
throws(Dice,Sum,Ways) :-
    (   Dice =:= 0 -> ( Sum =:= 0 -> Ways = 1 ; Ways = 0 )
    ;   Fewer is Dice-1, faces(6,Fewer,Sum,0,Ways)
    ).
faces(0,_,_,Ways,Ways).
faces(Face,Dice,Sum,Before,Ways) :-
    Face > 0, Rest is Sum-Face,
    ( Rest < 0 -> More = 0 ; throws(Dice,Rest,More) ),
    After is (Before+More) mod 998244353, Next is Face-1, faces(Next,Dice,Sum,After,Ways).
