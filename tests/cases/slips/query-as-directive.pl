% Expected: N = 3. Some textbooks write declarations with ?-, and SWI-Prolog loads them.
?- dynamic(stock/2).
?- op(200, xfy, of).
stock(box of nails, 3).
?- retract(stock(box of nails, N)).
