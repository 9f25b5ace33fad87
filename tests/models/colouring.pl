% Three colours for a graph of 30 nodes and 68 edges.
node(N) :- between(1,30,N).
colour(C) :- member(C,[red,green,blue]).
has(N,C) :- node(N), colour(C), \+ other(N,C).
other(N,C) :- has(N,D), colour(C), C \= D.
:- edge(M,N), has(M,C), has(N,C).
edge(1,5). edge(1,12). edge(1,19). edge(1,28). edge(2,3). edge(2,8). edge(2,10). edge(2,23).
edge(2,25). edge(2,26). edge(3,5). edge(3,6). edge(3,10). edge(3,14). edge(4,13). edge(4,15).
edge(5,10). edge(5,29). edge(5,30). edge(6,10). edge(6,14). edge(6,16). edge(6,17). edge(6,20).
edge(6,23). edge(6,28). edge(7,18). edge(7,25). edge(7,27). edge(7,29). edge(9,10). edge(9,22).
edge(9,25). edge(9,30). edge(10,11). edge(10,16). edge(10,27). edge(11,16). edge(11,22). edge(11,23).
edge(11,28). edge(12,15). edge(12,24). edge(12,27). edge(13,16). edge(14,21). edge(14,26). edge(15,20).
edge(15,30). edge(16,23). edge(16,30). edge(17,21). edge(17,26). edge(17,29). edge(18,20). edge(18,23).
edge(18,28). edge(19,22). edge(19,27). edge(20,24). edge(20,27). edge(21,29). edge(21,30). edge(22,26).
edge(22,29). edge(23,24). edge(25,26). edge(27,30).
