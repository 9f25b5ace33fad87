// The constraint problems of the folder `constraints` against SWI-Prolog's library(clpfd). Each has a predicate go/1.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { compare, type Run, run, sltnf } from "./programs.ts";
import { figure, geometricMean, printTable, type Row } from "./report.ts";

const PROBLEMS = "scripts/benchmark/constraints";
/** SWI-Prolog's clock starts after it has loaded its library. Ours includes reading the library. */
const GOAL =
  "get_time(A), go(R), get_time(B), T is (B-A)*1000, format(user_error, 'evaluation: ~3f ms~n', [T]), writeq(go(R)), nl";

export function constraints(): void {
  const ratios: number[] = [];
  const rows = readdirSync(PROBLEMS).map((name): Row => {
    const file = join(PROBLEMS, name);
    const ours = (): Run => sltnf({ file, query: "go(R)" });
    const theirs = (): Run => run(["swipl", "-q", "-g", GOAL, "-t", "halt", file]);
    const [one, other] = [ours, theirs].map((side) => side().output().split("\n")[0]);
    assert.equal(one, other, `${name} has other solutions, or another order of them`);
    const measured = compare(ours, theirs);
    const [ms, theirMs, ratio] = measured("evaluation");
    ratios.push(ratio);
    return [name.replace(".pl", ""), ms, theirMs, ratio, measured("ms")[2]];
  });
  printTable(
    "Constraints against SWI-Prolog",
    ["problem", "evaluation, ms", "SWI", "ratio", "whole process, ratio"],
    [...rows, ["**geometric mean**", "", "", `**${figure(geometricMean(ratios))}**`, ""]],
  );
}
