% Prolog loops here, since onward/2 is not declared.
ferry(dock, mill). ferry(mill, pier). ferry(pier, dock).
onward(A, B) :- ferry(A, B).
onward(A, B) :- ferry(A, M), onward(M, B).
?- findall(S, onward(dock, S), All), sort(All, Stops).
% verdict: true
% bindings: S = _A, All = [mill,pier,dock], Stops = [dock,mill,pier]
% warning: would-loop
