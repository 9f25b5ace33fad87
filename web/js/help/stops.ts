// What the tour shows and says. It is for a visitor who has never seen Prolog.

/** The parameters of the link that the tour opens. */
export const EXAMPLE = {
  program: `mother(M,C) :- parent(M,C), female(M).

parent(ann,bob).
parent(tom,bob).
female(ann).
`,
  query: "mother(Who,bob)",
  evaluation: "prolog",
  id: "tour",
};

/** The selector of a part, a title and a text. A part that is not visible is left out. */
export const STOPS: [string, string, string][] = [
  [
    ".editor",
    "The program",
    "You write the program here. This one has three facts about a family, and one rule that says what a mother is. The page saves your text while you type.",
  ],
  [
    ".console",
    "The query",
    "A query is a question to the program. This one asks who is the mother of Bob. The answer, Ann, is below it. Press Enter to keep a query and ask another one.",
  ],
  [
    ".tree",
    "The tree",
    "The tree shows how Prolog searches for the answer, from the top down. It tries Ann, which succeeds, and Tom, which fails. You can press any box to get an explanation.",
  ],
  [
    ".navigation",
    "Views and panels",
    "The tabs on the left show other pictures of the same query. The tabs on the right open a panel. For example, “Why?” gives the reason for an answer.",
  ],
  [
    ".switch",
    "Two ways to run a program",
    "“Prolog” runs the program as Prolog systems do. “Tabling” also stores the answers that it finds, so it can finish where Prolog cannot. Each lesson sets this switch for you.",
  ],
  [
    ".bar .choice",
    "The course",
    "This menu has the lessons. The first one needs no knowledge of Prolog, and each one ends with a check. The menu also leads back to your own program.",
  ],
];
