// Runs each method on each family at growing sizes, until it reaches a limit.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Counts, Solution } from "../../../web/package/documents.ts";
import { FOLDER, ROUNDS, run, sortedAnswers } from "../programs.ts";
import { median } from "../report.ts";
import type { Family } from "./families.ts";

export const METHODS = { slt: "SLT", sltnf: "SLTNF", live: "live tables", slg: "SLG" } as const;
export type Method = keyof typeof METHODS;

export const MOST_STEPS = 20_000_000;
/** Small sizes lie close together, since some methods take exponential time. */
export const SIZES = [
  2,
  3,
  4,
  5,
  6,
  8,
  10,
  12,
  16,
  20,
  24,
  ...[5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16].map((power) => 2 ** power),
];

export interface Measurement extends Counts {
  family: string;
  size: number;
  method: Method;
  ms: number;
  mib: number;
}

const FILE = join(FOLDER, "experiment.pl");

const sltnf = (goal: string, ...flags: string[]) =>
  run(["target/release/sltnf", "solve", FILE, "-q", goal, "--format", "json", "--time", ...flags]);

export function measure(family: Family): Measurement[] {
  const measurements: Measurement[] = [];
  let methods = Object.keys(METHODS) as Method[];
  for (const size of SIZES) {
    writeFileSync(FILE, family.program(size));
    const once = (method: Method) =>
      sltnf(family.goal(size), "--method", method, "--max-steps", String(MOST_STEPS));
    const finished = methods.flatMap((method) => {
      const first = once(method);
      assert.ok(first.status === 0 || first.status === 3, first.errors);
      return first.status === 0
        ? [{ method, runs: [first], solution: JSON.parse(first.output()) as Solution }]
        : [];
    });
    if (finished.length === 0) break;
    const right = sortedAnswers(JSON.parse(sltnf(family.goal(size)).output()));
    // The methods run in turn, so that a noisy machine slows all of them.
    for (let round = 1; round < ROUNDS; round++) {
      for (const { method, runs } of finished) runs.push(once(method));
    }
    for (const { method, runs, solution } of finished) {
      assert.ok(
        solution.counts && sortedAnswers(solution) === right,
        `${method} is wrong on ${family.name} at ${size}`,
      );
      const [ms, mib] = [median(runs.map((one) => one.evaluation)), median(runs.map((one) => one.mib))];
      measurements.push({ family: family.name, size, method, ...solution.counts, ms, mib });
    }
    methods = finished.map(({ method }) => method);
  }
  return measurements;
}
