% title: Meta-interpreters
% about: A clause is a term, so a program can read its own clauses. `clause(Head,Body)` finds a clause with this head, and gives its body. The body of a fact is `true`. A body with several goals is a term of the form `(A,B)`.
% try: Ask `clause(wet,Body)`, and press “All”. Then ask `clause(rain,Body)`.
% then: `wet` has the bodies `(rain,outside)` and `swimming`, and `rain` has the body `true`. Prolog gives them as terms, and does not prove them.
% gives: clause(wet,Body) -- Body = rain,outside; Body = swimming
% gives: clause(rain,Body) -- Body = true
% about: A _meta-interpreter_ is a Prolog program that runs Prolog programs. `prove` needs only three clauses: for `true`, for two goals, and for any other goal. If you change these clauses, you change how programs run. For example, you can count the steps, or explain an answer.
% try: Ask `prove(wet)`, and then only `wet`. Compare the trees.
% then: Both are true. The tree of `prove(wet)` is longer, because `prove` needs several steps for each step of `wet`.
% gives: wet -- true
% ask: Add clauses for `steps(Goal,N)`. It proves Goal as `prove` does, and N is the number of clauses that the proof uses.
% expect: steps(rain,N) -- solution
% expect: steps(wet,N) -- solution
% expect: steps((wet,rain,rain),N) -- solution
% hint: Copy the three clauses of `prove`, and give them a second argument. `true` uses 0 clauses. Two goals use the sum of their numbers. Any other goal uses one more than its body.
% solution: prove(true) :- !.
% solution: prove((A,B)) :- !, prove(A), prove(B).
% solution: prove(Goal) :-
% solution:     clause(Goal,Body), prove(Body).
% solution:
% solution: wet :- rain, outside.
% solution: wet :- swimming.
% solution: rain.  outside.  swimming.
% solution:
% solution: steps(true,0) :- !.
% solution: steps((A,B),N) :- !,
% solution:     steps(A,K), steps(B,M), N is K+M.
% solution: steps(Goal,N) :-
% solution:     clause(Goal,Body), steps(Body,M),
% solution:     N is M+1.
% open: evaluation=prolog
prove(true) :- !.
prove((A,B)) :- !, prove(A), prove(B).
prove(Goal) :-
    clause(Goal,Body), prove(Body).

wet :- rain, outside.
wet :- swimming.
rain.  outside.  swimming.
?- prove(rain).
% verdict: true
% true: prove(rain)
