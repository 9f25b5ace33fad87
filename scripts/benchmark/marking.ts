// A class of 300, marked by one command and by a process for each goal.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FOLDER, run } from "./programs.ts";
import { printTable } from "./report.ts";

const SLTNF = "target/release/sltnf";
const BASE = "reach(X,Y) :- road(X,Y).";
const SOLUTION = `${BASE} reach(X,Y) :- reach(X,Z), road(Z,Y).`;
/** Right in three ways, wrong, empty and broken. */
const USUAL = [
  SOLUTION,
  SOLUTION,
  `${BASE} reach(X,Y) :- road(X,Z), reach(Z,Y).`,
  `${BASE} reach(X,Y) :- reach(X,Z), reach(Z,Y).`,
  BASE,
  "",
  "reach(X,Y :- road.",
];
const ENDLESS = "reach(X,Y) :- reach(f(X),Y).";
const GOALS = ["reach(0,Y)", "reach(X,7)", "reach(X,X)", "reach(3,59)", "reach(X,Y)"];

export function marking(): void {
  const folder = join(FOLDER, "class");
  mkdirSync(folder, { recursive: true });
  const file = (name: string, text: string): string => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const roads = Array.from(
    { length: 90 },
    (_, at) => `road(${at % 60},${(at * 7 + Math.floor(at / 60) + 1) % 60}).`,
  );
  const helpers = file("helpers.pl", roads.join("\n"));
  const scheme = [
    "--solution",
    file("solution.pl", SOLUTION),
    "--goals",
    file("goals.txt", GOALS.join("\n")),
    "--helpers",
    helpers,
  ];
  const usual = Array.from({ length: 300 }, (_, at) => file(`${at}.pl`, USUAL[at % USUAL.length] ?? ""));
  const withEndless = usual.map((name, at) => (at % 100 === 0 ? file(`endless-${at}.pl`, ENDLESS) : name));
  const loop = `for file; do while read -r goal; do ${SLTNF} solve ${helpers} "$file" -q "$goal" 2>&1; done <${file("lines.txt", `${GOALS.join("\n")}\n`)}; done; true`;
  const runs = {
    "a process for each goal": run(["sh", "-c", loop, "sh", ...usual]),
    "`mark --jobs 1`": run([SLTNF, "mark", ...scheme, "--jobs", "1", ...usual]),
    "`mark`": run([SLTNF, "mark", ...scheme, ...usual]),
    "`mark`, three of them infinite": run([SLTNF, "mark", ...scheme, ...withEndless]),
  };
  assert.equal(runs["`mark`, three of them infinite"].output().trim().split("\n").length, 301);
  const base = runs["a process for each goal"].ms;
  const rows = Object.entries(runs).map(([name, { ms, mib }]) => [name, ms / 1000, base / ms, mib]);
  printTable("Marking", ["300 submissions, 5 goals", "seconds", "ratio", "MiB"], rows);
}
