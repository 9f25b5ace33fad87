% An all-solutions call over the table that it belongs to.
:- table stock/1.
stock(nail).
stock(Box) :- setof(I, (member(I, [nail, screw]), stock(I)), Box).
?- stock(S).
% verdict: true
% stopped: error
% true: stock(nail)
% error: those answers depend on its own result
