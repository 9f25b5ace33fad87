% Expected: N = 1 and N = 2, from the first example, and no warning. SWISH keeps a file's queries like this.
:- use_rendering(table).
small(1).
small(2).
/** <examples>
?- small(N).
?- small(3).
*/
