% Only the branch whose test holds is loaded.
:- if(fail).
unit(yard).
:- else.
unit(metre).
:- endif.
?- unit(U).
% verdict: true
% true: unit(metre)
