% Names from older Prolog systems, which textbooks use.

%% pure
%! concat(Front, Back, Whole) -- Like atom_concat/3.
%! checklist(1:Goal, List) -- Like maplist/2.
%! sublist(1:Test, List, Kept) -- Like include/3.
%! merge(List, Other, All) -- All has the items of two sorted lists, sorted and with duplicates.

concat(Front, Back, Whole) :- atom_concat(Front, Back, Whole).
checklist(Goal, List) :- maplist(Goal, List).
sublist(Test, List, Kept) :- include(Test, List, Kept).

merge([], Other, Other) :- !.
merge(List, [], List) :- !.
merge([X|Xs], [Y|Ys], [First|Rest]) :- ( X @=< Y -> First = X, merge(Xs, [Y|Ys], Rest) ; First = Y, merge([X|Xs], Ys, Rest) ).

%% control
%! on_exception(Catcher, 0:Goal, 0:Recovery) -- Like catch/3.
%! raise_exception(Ball) -- Like throw/1.

on_exception(Catcher, Goal, Recovery) :- catch(Goal, Catcher, Recovery).
raise_exception(Ball) :- throw(Ball).

%% output
%! sformat(String, Format) -- Like format/1 and format/2, into a string.
%! sformat(String, Format, Arguments)
%! flush -- Like flush_output/0.

sformat(String, Format) :- format(string(String), Format, []).
sformat(String, Format, Arguments) :- format(string(String), Format, Arguments).
flush.
