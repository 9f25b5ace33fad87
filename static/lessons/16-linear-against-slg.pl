% title: One tree or a forest
% about: A linear method such as SLTNF builds one tree, depth first, as Prolog does. If an answer comes too late for a loop, it must build the tree again. SLG gives each call a tree of its own, lets the loop wait, and comes back to it with each answer.
% try: Press “Step by node”, and watch the work jump between the two trees. Then swap the two clauses of `p`: no answer is late, and live tables need one iteration.
% ask: An answer is found after a loop that could have used it. What does SLG do?
% wrong: It builds the forest again -- That is what a linear method does with its tree. SLG has no iterations.
% right: It goes back to the waiting node with that answer -- The node was kept for just that, which costs memory but repeats no work.
% wrong: It loses the answer -- A tree is completed only when every waiting node has had every answer.
% open: method=slg compare=live
p(X) :- q(X).
p(a).
q(Y) :- p(X), e(X,Y).

e(a,b).
?- p(X).
% verdict: true
% true: p(a) p(b)
