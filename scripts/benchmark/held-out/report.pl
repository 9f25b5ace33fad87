% A query with grouping, by the all-solutions predicates and sorting.
sale(Id,Shop,Amount) :- between(1,1500,Id), Shop is Id*37 mod 41, Amount is Id*Id mod 97.
total([],Sum,Sum).
total([_-A|As],Sum0,Sum) :- Sum1 is Sum0+A, total(As,Sum1,Sum).
takings(K,Shop,Sum) :- bagof(Id-A,(sale(Id,Shop,A), A > K mod 10),Sales), total(Sales,0,Sum).
best(Rounds,Shop) :-
    between(1,Rounds,K), findall(Sum-S,takings(K,S,Sum),Pairs), keysort(Pairs,Ranked), last(Ranked,_-Shop), K =:= Rounds.
