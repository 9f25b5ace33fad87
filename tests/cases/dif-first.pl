% dif/2 is written first, and waits.
bids(ash, lot1). bids(elm, lot1). bids(oak, lot2).
rivals(A, B) :- dif(A, B), bids(A, Lot), bids(B, Lot).
?- rivals(A, B).
% verdict: true
% true: rivals(ash,elm) rivals(elm,ash)
