% Under slg, simplification leaves p and q resting on each other, and answer completion fails both.
% verdict: true
% true: r
r :- \+ s.
s :- \+ p, fail.
p :- q.
q :- p.
q :- \+ r.
?- r.
