% The shortest trip through some towns, by mode-directed tabling over lists of the towns that are left.
:- table trip(_,_,_,min).
trip(Map,At,[],D) :- road(Map,At,0,D).
trip(Map,At,Left,D) :- select(Next,Left,Rest), trip(Map,Next,Rest,A), road(Map,At,Next,B), D is A+B.
road(Map,From,To,D) :- D is (From*To*7+From+To+Map) mod 31+1.
trips(Maps,Map,D) :- between(1,Maps,Map), trip(Map,0,[1,2,3,4,5,6,7,8,9,10],D).
:- table shortest/3.
shortest(Maps,Map,D) :- trips(Maps,Map,D).
