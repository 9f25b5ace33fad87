% Andersen's analysis, with two recursive literals in a body.
:- table points/2.
points(V,O) :- address(V,O).
points(V,O) :- copy(V,W), points(W,O).
points(V,O) :- load(V,P), points(P,Q), points(Q,O).
points(V,O) :- store(P,W), points(P,V), points(W,O).
