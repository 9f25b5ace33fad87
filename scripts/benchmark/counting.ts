// A method that only counts, against the same method with its trees and against the solver.

import assert from "node:assert/strict";
import type { Solution } from "../../web/package/documents.ts";
import { compare, type Run, run, type Workload, workloads } from "./programs.ts";
import { printTable, type Row, withMeans } from "./report.ts";

/** A tree of more nodes takes too much memory to compare with. */
const MOST_NODES = 1_500_000;
/** A shorter run says too little about the time for a node. */
const FEWEST_NODES = 20_000;
const METHODS = ["sltnf", "live", "slg", "prolog"];

function call(command: string, { file, query }: Workload, ...flags: string[]): Run {
  return run(["target/release/sltnf", command, file, "-q", query, "--time", ...flags]);
}

const solution = (result: Run): Solution => JSON.parse(result.output());

const answers = (found: Solution): string =>
  found.answers
    .map(({ goal, truth }) => `${goal} ${truth}`)
    .sort()
    .join();

/** No row is given if the method reaches a limit, or if its trees are too small or too large. */
function row(workload: Workload, method: string, right: string): Row[] {
  const count = (...flags: string[]): Run => call("solve", workload, "--method", method, ...flags);
  const counted = solution(count("--format", "json"));
  if (counted.stopped) return [];
  assert.ok(answers(counted) === right, `${method} is wrong on ${workload.name}`);
  const nodes = counted.counts?.nodes ?? 0;
  if (nodes < FEWEST_NODES || nodes > MOST_NODES) return [];
  // With `--step 0` the trace is built whole, but next to nothing is printed.
  const room = ["--max-nodes", String(MOST_NODES), "--max-steps", "9000000000", "--max-memory", "8000"];
  const of = compare(count, () => call("trace", workload, "--method", method, "--step", "0", ...room));
  const [ms, , faster] = of("evaluation");
  return [[`${workload.name}, \`${method}\``, nodes, (1e6 * ms) / nodes, faster, of("mib")[0], of("mib")[2]]];
}

export function counting(): void {
  const rows = workloads(0.1).flatMap((workload) => {
    const right = answers(solution(call("solve", workload, "--format", "json")));
    return METHODS.flatMap((method) => row(workload, method, right));
  });
  const header = ["workload", "nodes", "ns for a node", "times as fast as `trace`", "peak MiB", "ratio"];
  printTable("Counting", header, withMeans(rows, [2, 3, 5]));
}
