% title: A red cut
% about: `larger(X,Y,Z)` should say that Z is the larger of X and Y. The second clause has no test. It is right only because the cut prunes it when `X >= Y`. A cut that changes the answers is called a _red cut_. With a red cut, you cannot understand each clause alone.
% try: Ask `larger(5,3,3)`.
% then: It is true, although 3 is not the larger number. The goal does not unify with the first head, because X cannot be both 5 and 3. So the cut is never reached, and the second clause succeeds.
% gives: larger(5,3,3) -- true
% ask: Fix `larger`, so that it is also right when its third argument is given. Each query should have only one answer.
% expect: larger(5,3,Z) % exactly -- solution
% expect: larger(2,3,Z) % exactly -- solution
% expect: larger(4,4,Z) % exactly -- solution
% expect: larger(5,3,3) -- false
% expect: larger(5,3,5) -- true
% hint: The first head must unify with any third argument, so that the cut is reached. Give it a new variable Z, and write `Z = X` after the cut.
% solution: larger(X,Y,Z) :- X >= Y, !, Z = X.
% solution: larger(_,Y,Y).
% open: evaluation=prolog
larger(X,Y,X) :- X >= Y, !.
larger(_,Y,Y).
?- larger(5,3,Z).
% verdict: true
% true: larger(5,3,5)
