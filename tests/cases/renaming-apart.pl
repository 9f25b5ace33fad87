% No name that a branch has bound comes back on it: the edges read T=[2|T₁], and then T₁=[3|T₂].
app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
?- app(X, Y, [1,2,3]).
% verdict: true
% true: app([1,2,3],[],[1,2,3]) app([1,2],[3],[1,2,3]) app([1],[2,3],[1,2,3]) app([],[1,2,3],[1,2,3])
