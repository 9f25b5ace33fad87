% A cut under a negation stays local, here in a tabled caller.
:- table free/1.
guest(ann).  guest(bo).
free(G) :- guest(G), \+ (!, fail).
?- free(G).
% verdict: true
% true: free(ann) free(bo)
