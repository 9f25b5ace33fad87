% The stacks that flips can reach. States are lists.
:- table stack/2.
stack(Tag,[1,2,3,4,5,6,7]) :- Tag > 0.
stack(Tag,Next) :- stack(Tag,Now), flip(Now,[],Next).
flip([X|Xs],Top,Next) :- join([X|Top],Xs,Next).
flip([X|Xs],Top,Next) :- flip(Xs,[X|Top],Next).
join([],Ys,Ys).
join([X|Xs],Ys,[X|Zs]) :- join(Xs,Ys,Zs).
upside_down(Rounds,Tag) :- between(1,Rounds,Tag), stack(Tag,S), S = [7,6,5,4,3,2,1].
:- table all/2.
all(Rounds,Tag) :- upside_down(Rounds,Tag).
