// The binary against SWI-Prolog, and against itself at ten times the size.

import assert from "node:assert/strict";
import { compare, type Run, run, sltnf, type Workload, workloads } from "./programs.ts";
import { printTable, withMeans } from "./report.ts";

/** The first solution comes when the tables are complete, so that is the time of evaluation alone. */
function swipl({ file, query }: Workload): Run {
  const goal = `G = (${query}), get_time(A), ignore(\\+ \\+ call_delays(G,_)), get_time(B), T is (B-A)*1000,
    format(user_error, 'evaluation: ~3f ms~n', [T]), set_stream(user_output, buffer(full)),
    forall(call_delays(G,D), (writeq(G), (D == true -> true ; write('  (undefined)')), nl))`;
  return run(["swipl", "--table-space=8g", "--stack-limit=8g", "-q", "-g", goal, "-t", "halt", file]);
}

function answers(result: Run): string[] {
  assert.equal(result.status, 0, result.errors);
  return result
    .output()
    .split("\n")
    .filter((line) => line && !line.startsWith("%"))
    .sort();
}

export function againstSwiProlog(): void {
  const rows = workloads(1).map((workload) => {
    const ours = answers(sltnf(workload));
    assert.ok(ours.join() === answers(swipl(workload)).join(), `the answers of ${workload.name} differ`);
    const measured = compare(
      () => sltnf(workload),
      () => swipl(workload),
    );
    return [workload.name, ours.length, ...measured("evaluation"), ...measured("ms"), ...measured("mib")];
  });
  const header = ["evaluation, ms", "whole process, ms", "peak memory, MiB"].flatMap((name) => [
    name,
    "SWI",
    "ratio",
  ]);
  printTable("Against SWI-Prolog", ["workload", "answers", ...header], withMeans(rows, [4, 7, 10]));
}

export function scaling(): void {
  const large = workloads(10);
  const rows = workloads(1).map((workload, at) => {
    const larger = large[at] ?? workload;
    assert.equal(sltnf(larger).status, 0, `${workload.name} does not finish within the default limits`);
    const measured = compare(
      () => sltnf(workload),
      () => sltnf(larger),
    );
    return [workload.name, ...measured("ms").slice(1), ...measured("mib").slice(1)];
  });
  printTable(
    "Scale 10 against scale 1",
    ["workload", "whole process, ms", "ratio", "peak memory, MiB", "ratio"],
    withMeans(rows, [2, 4]),
  );
}
