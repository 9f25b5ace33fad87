% title: Stratified negation
% about: From here on, trees write `\+` as ¬. To decide such a negation, a dotted edge leads to a subsidiary tree for its atom. If that tree has a success leaf the negation fails; if all its branches fail, the negation holds. No predicate here depends on its own negation: the program is stratified, and all is true or false.
% try: Press “At a glance” to see what depends on what. Then add `injured(tweety)`.
% ask: Make an exception to the exception: pingu has a jet pack, and so flies. Add a second penguin, gentoo, who does not.
% expect: flies(pingu) -- true
% expect: penguin(gentoo), bird(gentoo) -- true
% expect: flies(gentoo) -- false
% hint: A penguin is abnormal only if it has no jet pack: put a negation into the first rule for `abnormal`.
% solution: flies(X) :- bird(X), \+ abnormal(X).
% solution: abnormal(X) :- penguin(X), \+ jet_pack(X).
% solution: bird(tweety). bird(pingu). bird(gentoo).
% solution: penguin(pingu). penguin(gentoo).
% solution: jet_pack(pingu).
flies(X) :- bird(X), \+ abnormal(X).

abnormal(X) :- penguin(X).
abnormal(X) :- injured(X).

bird(tweety). bird(pingu).
penguin(pingu).
injured(polly).
?- flies(X).
% verdict: true
% true: flies(tweety)
