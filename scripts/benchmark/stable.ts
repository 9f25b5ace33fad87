// Stable models against clingo. Both read the same normal rules, each in its own syntax.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, FOLDER, run } from "./programs.ts";
import { printTable, type Row, withMeans } from "./report.ts";

const example = (name: string): string => readFileSync(`tests/models/${name}.pl`, "utf8");
const queens = (size: number): string => example("queens").replace("between(1,8,", `between(1,${size},`);

/** The name, the program, and whether all models are listed or only the first. */
const workloads = (): [string, string, boolean][] => [
  ["8 queens, first model", queens(8), false],
  ["8 queens, all 92", queens(8), true],
  ["10 queens, all 724", queens(10), true],
  ["20 queens, first model", queens(20), false],
  ["3 colours for 30 nodes, first model", example("colouring"), false],
  ["3 colours for 30 nodes, all 288", example("colouring"), true],
  [
    "Hamiltonian circuits of 8 nodes, all 5,040",
    example("circuit").replace("between(1,6,", "between(1,8,"),
    true,
  ],
];

function forClingo(program: string): string {
  return program
    .replace(/between\((\d+),(\d+),(\w+)\)/g, "$3 = $1..$2")
    .replace(/member\((\w+),\[(.*?)\]\)/g, (_, name, items) => `${name} = (${items.replaceAll(",", ";")})`)
    .replace(/abs\((.*?)\)/g, "|$1|")
    .replaceAll("\\+", "not")
    .replaceAll("\\=", "!=")
    .replaceAll("=:=", "=");
}

export function stable(): void {
  const [ours, theirs] = [join(FOLDER, "stable.pl"), join(FOLDER, "stable.lp")];
  const rows = workloads().map(([name, program, listsAll]): Row => {
    writeFileSync(ours, program);
    writeFileSync(theirs, forClingo(program));
    const sltnf = () =>
      run(["target/release/sltnf", "model", ours, "--stable", ...(listsAll ? [] : ["--max-models", "1"])]);
    const clingo = () => run(["clingo", theirs, listsAll ? "0" : "1"]);
    const found = sltnf()
      .output()
      .match(/^stable model /gm)?.length;
    assert.equal(
      found,
      clingo()
        .output()
        .match(/^Answer: /gm)?.length ?? 0,
      name,
    );
    return [name, ...compare(sltnf, clingo)("ms")];
  });
  printTable("Stable models", ["program", "sltnf, ms", "clingo, ms", "clingo / sltnf"], withMeans(rows, [3]));
}
