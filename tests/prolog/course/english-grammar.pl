% A small English grammar with number agreement, contractions and ambiguous attachment.

parse(Text, Tree) :-
    string_lower(Text, Lower),
    split_string(Lower, " ", ".,", Strings),
    maplist(atom_string, Words, Strings),
    phrase(sentence(Tree), Words).

sentence(s(NP, VP)) --> np(Num, NP), expand, vp(Num, VP).

% A contraction is replaced in the input by the words it stands for.
expand, [does, not] --> ['doesn''t'], !.
expand, [do, not] --> ['don''t'], !.
expand --> [].

np(sg, name(N)) --> [N], { memberchk(N, [alice, omar]) }, !.
np(Num, np(D, As, N, PPs)) -->
    det(Num, D), star(adjective, As), word(noun, Num, N), star(pp, PPs).

vp(Num, not(VP)) --> auxiliary(Num), [not], !, vp(pl, VP).
vp(Num, vp(V, NP, PPs)) --> word(transitive, Num, V), np(_, NP), star(pp, PPs).
vp(Num, vp(V)) --> word(intransitive, Num, V).

pp(pp(P, NP)) --> [P], { memberchk(P, [with, near]) }, np(_, NP).

star(Rule, [X|Xs]) --> call(Rule, X), star(Rule, Xs).
star(_, []) --> [].

auxiliary(sg) --> [does].
auxiliary(pl) --> [do].

det(_, the) --> [the].
det(sg, a) --> [a] | [an].
det(pl, none) --> \+ [the].

adjective(A) --> [A], { member(A, [old, small, grey]) }.

word(Class, Num, Stem) -->
    [Word],
    { stem(Class, Stem),
      ( takes_s(Class, Num) -> atom_concat(Stem, s, Word) ; Word = Stem ) }.

takes_s(noun, Num) :- !, Num == pl.
takes_s(_, sg).

stem(noun, N) :- member(N, [bird, cat, telescope]).
stem(transitive, V) :- member(V, [see, like]).
stem(intransitive, V) :- member(V, [sing, sleep]).

parses(Text, Trees) :- findall(Tree, parse(Text, Tree), Trees).

?- member(S, ["Alice sees a bird with the telescope.", "Small grey cats don't sing.", "Omar doesn't like birds.", "The cat sleep."]), parses(S, Trees).
