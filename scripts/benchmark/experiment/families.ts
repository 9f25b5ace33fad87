// The families of programs. Each has a program and a goal for every size.

export interface Family {
  name: string;
  program(size: number): string;
  goal(size: number): string;
}

const facts = (count: number, fact: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => `${fact(index)}.\n`).join("");

/** Each has as many edges as the size says. The tree is binary, and its root is 0. */
const GRAPHS: Record<string, (size: number) => string> = {
  chain: (size) => facts(size, (at) => `edge(${at},${at + 1})`),
  cycle: (size) => facts(size, (at) => `edge(${at},${(at + 1) % size})`),
  tree: (size) => facts(size, (at) => `edge(${Math.floor(at / 2)},${at + 1})`),
};

function onGraphs(name: string, rules: string, goal: string): Family[] {
  return Object.entries(GRAPHS).map(([shape, edges]) => ({
    name: `${name}, ${shape}`,
    program: (size) => `${rules}\n${edges(size)}`,
    goal: () => goal,
  }));
}

const paths = (name: string, body: string): Family[] =>
  onGraphs(name, `path(X,Y) :- ${body}.\npath(X,Y) :- edge(X,Y).`, "path(0,Y)");

const SAME = "same(X,Y) :- edge(P,X), same(P,Q), edge(Q,Y).\nsame(X,X).\n";

/** The numbers are kept small, so that an addition takes the same time at every size. */
const FIBONACCI = `fib(0,0).\nfib(1,1).
fib(N,F) :- N > 1, A is N-1, B is N-2, fib(A,X), fib(B,Y), F is (X+Y) mod 1000003.\n`;

const GRAMMAR = `sum(I,L) :- sum(I,J), token(J,plus,K), product(K,L).\nsum(I,J) :- product(I,J).
product(I,L) :- product(I,J), token(J,times,K), token(K,number,L).\nproduct(I,J) :- token(I,number,J).\n`;

const TOKENS = ["number", "times", "number", "plus"];

export const FAMILIES: Family[] = [
  ...paths("left recursion", "path(X,Z), edge(Z,Y)"),
  ...paths("right recursion", "edge(X,Z), path(Z,Y)"),
  ...paths("double recursion", "path(X,Z), path(Z,Y)"),
  ...onGraphs("game", "win(X) :- edge(X,Y), \\+ win(Y).", "win(0)"),
  {
    name: "same generation",
    program: (size) => SAME + GRAPHS.tree?.(size),
    goal: (size) => `same(${size},Y)`,
  },
  { name: "Fibonacci", program: () => FIBONACCI, goal: (size) => `fib(${size},F)` },
  {
    name: "grammar",
    program: (size) => GRAMMAR + facts(2 * size - 1, (at) => `token(${at},${TOKENS[at % 4]},${at + 1})`),
    goal: () => "sum(0,End)",
  },
];
