// The binary against SWI-Prolog and GNU Prolog, and against itself at ten times the size.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, FOLDER, type Run, run, sltnf, type Workload, workloads } from "./programs.ts";
import { figure, geometricMean, heldOutApart, printTable, type Row, withMeans } from "./report.ts";

/** With tables the first solution comes when they are complete. Without, all solutions must be found. */
function swipl({ file, query, isTabled }: Workload): Run {
  const [evaluate, list] = isTabled
    ? ["ignore(\\+ \\+ call_delays(G_,_))", "call_delays(G_,D_)"]
    : ["findall(G_,G_,All_)", "(member(G_,All_), D_ = true)"];
  const goal = `G_ = (${query}), get_time(A_), ${evaluate}, get_time(B_), T_ is (B_-A_)*1000,
    format(user_error, 'evaluation: ~3f ms~n', [T_]), set_stream(user_output, buffer(full)),
    forall(${list}, (writeq(G_), (D_ == true -> true ; write('  (undefined)')), nl))`;
  return run(["swipl", "--table-space=8g", "--stack-limit=8g", "-q", "-g", goal, "-t", "halt", file]);
}

/** Compiles a workload to native code, and gives what runs it. GNU Prolog collects no garbage, so it needs large stacks. */
function gprolog({ name, file, query }: Workload): () => Run {
  const [main, binary] = [join(FOLDER, "main.pl"), join(FOLDER, `gprolog-${name}`)];
  writeFileSync(
    main,
    `:- initialization(main).
    main :- real_time(A_), findall(${query},${query},All_), real_time(B_), T_ is B_-A_,
      format(user_error, 'evaluation: ~d ms~n', [T_]), (member(G_,All_), writeq(G_), nl, fail ; halt).\n`,
  );
  execFileSync("gplc", ["--no-top-level", "-o", binary, file, main], { stdio: "pipe" });
  return () => run(["env", "GLOBALSZ=1000000", "LOCALSZ=500000", "TRAILSZ=200000", binary]);
}

function answers(result: Run): string[] {
  assert.equal(result.status, 0, result.errors);
  const lines = result
    .output()
    .split("\n")
    .filter((line) => line && !line.startsWith("%"));
  return [...new Set(lines.map((line) => line.replace(/ {2}\(.*\d times\)$/, "")))].sort();
}

/** Gives the number of answers, which must be the peer's. */
function agreed(workload: Workload, peer: () => Run): number {
  const ours = answers(sltnf(workload));
  assert.ok(ours.join() === answers(peer()).join(), `the answers of ${workload.name} differ`);
  return ours.length;
}

function withTables(workload: Workload): Row {
  const count = agreed(workload, () => swipl(workload));
  const of = compare(
    () => sltnf(workload),
    () => swipl(workload),
  );
  return [workload.name, count, ...of("evaluation"), of("ms")[2], of("mib")[0], of("mib")[2]];
}

function withoutTables(workload: Workload): Row {
  const against = (peer: () => Run) => [
    agreed(workload, peer),
    ...compare(() => sltnf(workload), peer)("evaluation"),
  ];
  return [workload.name, ...against(() => swipl(workload)), ...against(gprolog(workload)).slice(2)];
}

export function againstPeers(): void {
  const ratios: number[] = [];
  for (const isTabled of [true, false]) {
    const chosen = workloads(1).filter((workload) => workload.isTabled === isTabled);
    const rows = chosen.map(isTabled ? withTables : withoutTables);
    const more = isTabled ? ["whole process, ratio", "peak MiB", "ratio"] : ["GNU", "ratio"];
    printTable(
      isTabled ? "With tables" : "Without tables",
      ["workload", "answers", "evaluation, ms", "SWI", "ratio", ...more],
      heldOutApart(chosen, rows, isTabled ? [4, 5, 7] : [4, 6]),
    );
    ratios.push(...rows.map((row) => Number(row[4])));
  }
  console.log(`\nOver all ${ratios.length}, against SWI-Prolog: ${figure(geometricMean(ratios))}`);
}

export function scaling(): void {
  const large = workloads(10);
  const rows = workloads(1).map((workload, at) => {
    const larger = large[at] ?? workload;
    if (sltnf(larger).status !== 0) return [workload.name, ...Array(4).fill(Number.NaN)];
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
