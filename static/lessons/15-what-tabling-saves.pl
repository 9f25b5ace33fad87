% title: What tabling saves
% about: `ends(X,End)` says that a way from X ends in the town End. These roads have no cycle, but there are many ways from `a` to `e`. Prolog follows every one of them. SLTNF does too, because its tables are frozen. With live tables, the clauses are used only once for each town. A later call takes its answer from the table.
% try: Compare the numbers of nodes in the rows “Prolog” and “Live tables”. Then add `road(z,a).` and `road(z,b).`, and ask `ends(z,End)`.
% then: Prolog's number grows by more than half, because it follows all ways from `b` again. Live tables need only a few more nodes.
% edit: road(z,a). road(z,b).
% gives: ends(z,End) -- End = e
% ask: With live tables, how often are the clauses used for the call `ends(d,End)`?
% right: Once -- The first call uses the clauses, and fills the table. Later calls only take its answer.
% wrong: Once for each road into `d` -- Only the first of these calls uses clauses. The others find a complete table.
% wrong: Once for each way from the start to `d` -- Prolog does that. It is the work that the table saves.
% open: method=live compare=all
ends(e,e).
ends(X,End) :- road(X,Y), ends(Y,End).

road(a,b).  road(a,c).  road(b,c).
road(b,d).  road(c,d).  road(c,e).
road(d,e).
?- ends(a,End).
% verdict: true
% true: ends(a,e)
