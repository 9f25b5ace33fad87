% title: What tabling saves
% about: There is no cycle here, only many ways from `a` to `e`. Prolog walks every one, and so does SLTNF, whose tables are frozen. With live tables the clauses of each town are entered once; a later call takes the answer from the table, and a repeated answer ends its branch.
% try: Compare the rows “Prolog” and “Live tables” on the right. Then add `road(z,a)` and `road(z,b)`, ask `ends(z,End)`, and see which grows more.
% ask: Under live tables, how often are the clauses of `ends(d,End)` entered?
% right: Once -- The first call opens the table and completes it. Later calls only take its answer.
% wrong: Once for each road into d -- Only the first such call uses clauses. The others find a complete table.
% wrong: Once for each way from a to d -- That is what Prolog does, and what the table saves.
% open: method=live compare=all
ends(e,e).
ends(X,End) :- road(X,Y), ends(Y,End).

road(a,b).  road(a,c).  road(b,c).
road(b,d).  road(c,d).  road(c,e).
road(d,e).
?- ends(a,End).
% verdict: true
% true: ends(a,e)
