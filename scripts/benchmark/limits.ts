// Large inputs at ten times their usual size, and inputs past the limits.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, FOLDER, type Run, sltnf } from "./programs.ts";
import { printTable } from "./report.ts";

const each = (count: number, item: (at: number) => string, between = ""): string =>
  Array.from({ length: count }, (_, at) => item(at)).join(between);

/** A name, the usual size, and a program of a size whose goal is `go`. */
const SHAPES: [string, number, (size: number) => string][] = [
  ["facts", 100_000, (size) => `${each(size, (at) => `e(n${at},n${at + 1}).\n`)}go :- e(_,none).`],
  ["predicates", 20_000, (size) => `${each(size, (at) => `p${at} :- \\+ p${at + 1}.\n`)}p${size}. go :- p0.`],
  [
    "items of a list",
    200_000,
    (size) => `l([${each(size, String, ",")}]). n([]). n([_|T]) :- n(T). go :- l(L), n(L).`,
  ],
  [
    "nested terms",
    90_000,
    (size) => `t(${"f(".repeat(size)}a${")".repeat(size)}). go :- t(X), t(Y), X == Y.`,
  ],
  ["literals of a body", 20_000, (size) => `q(_). go :- ${each(size, (at) => `q(${at})`, ",")}.`],
  ["letters of an atom", 5_000_000, (size) => `a('${"x".repeat(size)}'). go :- a(_).`],
];

const ENDLESS: [string, string][] = [
  ["calls without end", "d(X) :- d(f(X)). go :- d(a)."],
  ["counting without end", "c(N) :- M is N+1, \\+ c(M). go :- c(0)."],
  ["answers without end", "n(0). n(s(X)) :- n(X). go :- n(X), X = none."],
  ["a search without end", "go :- between(1,inf,X), X < 0."],
  [
    "all orders of 14 items",
    `s(X,[X|T],T). s(X,[H|T],[H|R]) :- s(X,T,R). p([],[]). p(L,[X|P]) :- s(X,L,R), p(R,P).
    go :- numlist(1,14,L), p(L,P), P = [].`,
  ],
  ["a loop that fails", "go :- repeat, once(true), fail."],
  ["output without end", "go :- repeat, write(again), nl, fail."],
  ["asserting without end", "go :- repeat, assertz(seen(a)), fail."],
  ["recursion without end", "d(N) :- M is N+1, d(M), !. go :- catch(d(0),_,true)."],
  ["collecting without end", "n(0). n(N) :- n(M), N is M+1. go :- findall(N,n(N),_)."],
  ["atoms without end", "go :- between(1,inf,N), atom_concat(a,N,A), A == none."],
  ["a table without end", ":- table n/1. n(0). n(N) :- n(M), N is M+1. go :- findall(N,n(N),_)."],
  ["a term that doubles", "d(X) :- d(f(X,X)). go :- d(a)."],
  ["an integer that squares", "s(N) :- M is N*N, s(M). go :- s(2)."],
  ["nesting of 2,000,000", `go :- t(${"[".repeat(2_000_000)}).`],
  ["a text of 130 MiB", "go.\n".repeat(130 << 18)],
];

function runner(name: string, text: string): () => Run {
  const file = join(FOLDER, `${name}.pl`);
  writeFileSync(file, text);
  return () => sltnf({ file, query: "go" });
}

export function limits(): void {
  const rows = SHAPES.map(([name, size, program]) => {
    const larger = runner("larger", program(10 * size));
    assert.equal(larger().status, 0, name);
    const measured = compare(runner("usual", program(size)), larger, 3);
    return [name, 10 * size, ...measured("ms").slice(1), ...measured("mib").slice(1)];
  });
  printTable("Ten times the usual size", ["input", "size", "ms", "ratio", "MiB", "ratio"], rows);
  const refusals = ENDLESS.map(([name, program]) => {
    const { ms, mib, status, errors } = runner("endless", program)();
    assert.equal(status, 3, name);
    return [name, `\`${errors.match(/limit-[a-z-]+/)?.[0]}\``, ms / 1000, mib];
  });
  printTable("Past the default limits", ["input", "stopped by", "seconds", "MiB"], refusals);
}
