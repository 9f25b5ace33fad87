// A method that only counts, against the same method with its trees and against the solver.

import assert from "node:assert/strict";
import type { Solution } from "../../web/package/documents.ts";
import { compare, type Run, run, sortedAnswers, type Workload, workloads } from "./programs.ts";
import { geometricMean, printTable } from "./report.ts";

/** A tree of more nodes takes too much time and memory to compare with. */
const MOST_NODES = 200_000;
/** Some methods need exponential time or never end, so they are stopped early. */
const MOST_STEPS = 20_000_000;
/** A shorter run says too little about the time for a node. */
const FEWEST_NODES = 10_000;
const METHODS = ["sltnf", "live", "slg", "prolog"];

function call(command: string, { file, query }: Workload, ...flags: string[]): Run {
  return run(["target/release/sltnf", command, file, "-q", query, "--time", ...flags]);
}

const solution = (result: Run): Solution => JSON.parse(result.output());

interface Result {
  name: string;
  method: string;
  nodes: number;
  nanoseconds: number;
  /** How many times as fast as `trace`. */
  speed: number;
  /** How many times as much memory `trace` takes. */
  memory: number;
}

/** No result is given if the method reaches a limit, or if its trees are too small or too large. */
function measured(workload: Workload, method: string, right: string): Result[] {
  const count = (...flags: string[]): Run => call("solve", workload, "--method", method, ...flags);
  const counted = solution(count("--format", "json", "--max-steps", String(MOST_STEPS)));
  if (counted.stopped) return [];
  assert.ok(sortedAnswers(counted) === right, `${method} is wrong on ${workload.name}`);
  const nodes = counted.counts?.nodes ?? 0;
  if (nodes < FEWEST_NODES || nodes > MOST_NODES) return [];
  // With `--step 0` the trace is built whole, but almost nothing is printed.
  const room = ["--max-nodes", String(MOST_NODES), "--max-steps", "9000000000", "--max-memory", "8000"];
  const of = compare(count, () => call("trace", workload, "--method", method, "--step", "0", ...room));
  const [ms, , speed] = of("evaluation");
  return [
    { name: workload.name, method, nodes, nanoseconds: (1e6 * ms) / nodes, speed, memory: of("mib")[2] },
  ];
}

export function counting(): void {
  const results = workloads(0.1).flatMap((workload) => {
    const right = sortedAnswers(solution(call("solve", workload, "--format", "json")));
    // Prolog's tree shows a call of a table as one step, and the other trees do so with a procedural goal.
    const methods = METHODS.filter((method) => (method !== "prolog") === workload.isTabled);
    return methods.flatMap((method) => measured(workload, method, right));
  });
  const header = ["ns for a node", "times as fast as `trace`", "memory of `trace` ÷ ours"];
  const columns = ["nanoseconds", "speed", "memory"] as const;
  printTable(
    "Counting, for each workload",
    ["workload", "method", "nodes", ...header],
    results.map((one) => [one.name, one.method, one.nodes, ...columns.map((column) => one[column])]),
  );
  printTable(
    "Counting, for each method",
    ["method", "workloads", ...header, "the least gain in speed"],
    METHODS.map((method) => {
      const own = results.filter((one) => one.method === method);
      const means = columns.map((column) => geometricMean(own.map((one) => one[column])));
      return [`\`${method}\``, own.length, ...means, Math.min(...own.map(({ speed }) => speed))];
    }),
  );
}
