% Grouping by a free variable, and ^.
grows(north, rye, 3). grows(south, maize, 9). grows(north, oats, 5). grows(south, rye, 2).

crops(Field, Crops) :- setof(C, T^grows(Field, C, T), Crops).
yields(Field, Tons) :- bagof(T, C^grows(Field, C, T), Tons).

?- crops(Field, Crops), yields(Field, Tons).
% verdict: true
% bindings: Field = north, Crops = [oats,rye], Tons = [3,5]; Field = south, Crops = [maize,rye], Tons = [9,2]
