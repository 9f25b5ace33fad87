% title: Parse trees
% about: A _parse tree_ shows how a grammar makes a list of words. Each nonterminal is a node, and the parts of its rule are below it. The words are the leaves. The words `old men and women` have two parse trees, because they have two meanings.
% try: Compare the two trees. In which one are the women old?
% then: In one tree, `old` is directly below the root, so it describes the men and the women. In the other tree, it is in the group before `and`, so it describes only the men.
% about: A nonterminal can have arguments, as a predicate can. Here the argument builds a term for the meaning. Each rule makes its term from the terms of its parts. So the query has one answer for each parse tree.
% try: Ask `phrase(group(M),[men,and,old,women])`.
% then: There is only one answer, `both(men,old(women))`. Here `old` can describe only the women.
% gives: phrase(group(M),[men,and,old,women]) -- M = both(men,old(women))
% ask: Add a rule for the word `or`, like the rule for `and`. The meaning of A or B is `either(A,B)`.
% expect: phrase(group(M),[old,men,or,women]) -- solution
% expect: phrase(group(M),[old,men,and,women,or,men]) -- solution
% expect: phrase(group(M),[men,or,old,women,and,men]) -- solution
% hint: Copy the rule with `[and]`. Change the word, and the name of the term in its head.
% solution: group(old(A)) --> [old], group(A).
% solution: group(both(A,B)) -->
% solution:     part(A), [and], group(B).
% solution: group(either(A,B)) -->
% solution:     part(A), [or], group(B).
% solution: group(A) --> part(A).
% solution:
% solution: part(old(A)) --> [old], part(A).
% solution: part(men) --> [men].
% solution: part(women) --> [women].
% open: evaluation=prolog parse=
group(old(A)) --> [old], group(A).
group(both(A,B)) -->
    part(A), [and], group(B).
group(A) --> part(A).

part(old(A)) --> [old], part(A).
part(men) --> [men].
part(women) --> [women].
?- phrase(group(M),[old,men,and,women]).
% verdict: true
% bindings: M = old(both(men,women)); M = both(old(men),women)
