:- dynamic(at/1).
:- dynamic(known/2).
at(hall).

door(hall, north, kitchen).
door(kitchen, south, hall).

play :- at(Room), format("You are in the ~w.~n", [Room]), read(Command), do(Command).

do(quit) :- !, writeln(bye).
do(Way) :- at(Here), door(Here, Way, There), !, retract(at(Here)), assertz(at(There)), play.
do(_) :- writeln('You cannot.'), play.

animal(bird) :- has(feathers).
animal(cat) :- has(fur), has(whiskers).
animal(dog) :- has(fur).

has(Thing) :- known(Thing, Reply), !, Reply = yes.
has(Thing) :- format("Has it ~w?~n", [Thing]), read(Reply), assertz(known(Thing, Reply)), Reply = yes.
