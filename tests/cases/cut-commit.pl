% Cuts after the program's own predicates: the first free room, and cut-fail.
room(r12, 20). room(r30, 80). room(r07, 40). room(aula, 300).
booked(r30, mon). booked(r12, tue).

free(Room, Day) :- booked(Room, Day), !, fail.
free(_, _).

assign(Size, Day, Room) :- room(Room, Seats), Seats >= Size, free(Room, Day), !.
assign(_, _, none).

?- member(Size-Day, [35-tue, 35-mon, 999-mon]), assign(Size, Day, Room).
% verdict: true
% bindings: Size = 35, Day = tue, Room = r30; Size = 35, Day = mon, Room = r07; Size = 999, Day = mon, Room = none
