% The sums that some of the weights can make. Each table has many answers.
:- table total/2.
total(0,0).
total(I,Sum) :- I > 0, J is I-1, total(J,Less), weight(I,W), ( Sum = Less ; Sum is Less+W ).
weight(I,W) :- W is I*I mod 47+1.
