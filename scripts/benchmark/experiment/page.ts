// The text of docs/experiment.md. Its figures come from the measurements, and an assertion guards each judgement.

import assert from "node:assert/strict";
import { cpus } from "node:os";
import { ROUNDS } from "../programs.ts";
import { figure, markdownTable, type Row } from "../report.ts";
import { FAMILIES } from "./families.ts";
import { type Measurement, type Method, MOST_STEPS, SIZES } from "./measure.ts";
import type { Plotted } from "./plots.ts";

export const PLOTS: { measure: Plotted; title: string; file: string }[] = [
  { measure: "nodes", title: "Nodes", file: "experiment/nodes.png" },
  { measure: "iterations", title: "Iterations", file: "experiment/iterations.png" },
  { measure: "resolutions", title: "Resolutions with clauses", file: "experiment/resolutions.png" },
  { measure: "ms", title: "Time in milliseconds", file: "experiment/time.png" },
  { measure: "mib", title: "Peak memory in MiB", file: "experiment/memory.png" },
];

const NAMES = FAMILIES.map(({ name }) => name);

const list = (names: string[]): string => names.map((name) => `*${name}*`).join("; ");

export function page(data: Measurement[]): string {
  /** The measurements of two methods, at the largest size that both finish. */
  function pair(family: string, one: Method, other: Method): [Measurement, Measurement] {
    const runs = (method: Method) => data.filter((row) => row.family === family && row.method === method);
    const last = Math.min(runs(one).length, runs(other).length) - 1;
    const [first, second] = [runs(one)[last], runs(other)[last]];
    assert.ok(first && second && first.size === second.size);
    return [first, second];
  }
  function ratio(family: string, measure: Plotted, one: Method, other: Method): number {
    const [first, second] = pair(family, one, other);
    return first[measure] / second[measure];
  }
  function row(family: string): Row {
    const [own, slg] = pair(family, "sltnf", "slg");
    const against = (["nodes", "resolutions", "ms", "mib"] as const).map(
      (measure) => own[measure] / slg[measure],
    );
    return [family, own.size, own.nodes, own.iterations, own.ms, own.mib, ...against];
  }
  const header = ["family", "size", "nodes", "iterations", "ms", "MiB"];
  const ratios = ["nodes ÷ SLG", "resolutions ÷ SLG", "time ÷ SLG", "memory ÷ SLG"];

  const [[left], [right], [fibonacci]] = ["left recursion, chain", "right recursion, chain", "Fibonacci"].map(
    (family) => pair(family, "sltnf", "slg"),
  ) as [[Measurement, Measurement], [Measurement, Measurement], [Measurement, Measurement]];
  const idle = Math.min(...data.map(({ mib }) => mib));
  const slowdown = (family: string): number => ratio(family, "ms", "sltnf", "slg");
  const [near, far] = [
    NAMES.filter((name) => slowdown(name) <= 3),
    NAMES.filter((name) => slowdown(name) > 10),
  ];
  const slt = (family: string): number => ratio(family, "nodes", "slt", "sltnf");
  const doubles = NAMES.filter((name) => name.startsWith("double")).map(slt);
  const memories = NAMES.map((name) => ratio(name, "mib", "sltnf", "slg"));
  const slowLive = NAMES.filter((name) => ratio(name, "nodes", "live", "slg") > 2);
  assert.ok(left.mib < 1.5 * idle && fibonacci.mib > 3 * idle && left.iterations > left.size);
  assert.ok(
    far.length > 3 && near.length > 3 && ratio("right recursion, chain", "nodes", "sltnf", "slg") < 0.1,
  );
  assert.ok(["left recursion, chain", "game, cycle"].every((name) => Math.abs(slt(name) - 1) < 0.01));
  assert.ok(
    [...doubles, ...["right recursion, cycle", "game, chain", "same generation"].map(slt)].every(
      (times) => times > 2,
    ),
  );
  assert.ok(Math.min(...memories) > 0.5 && memories.filter((times) => times > 1.1).length < 4);
  assert.deepEqual(slowLive, ["game, tree", "grammar"]);

  return `# The experiment

The [paper](semantics.md) on SLTNF-resolution compares it with SLT-resolution and SLG-resolution in its section 4, without measurements.
This page measures those three methods and [live tables](semantics.md#live-tables). In most cases SLTNF needs no more memory than SLG, and it does less work than SLT. But it
can be slower than SLG by any factor.

## Method

\`scripts/experiment\` writes this page and [all its data](experiment/data.csv). Each run is \`sltnf solve --method\`, which
[counts the nodes](interface.md#counting-and-comparing) of a method's own search and keeps no tree. The four methods use the same code for terms, unification and
indexes. The script compares every result with the result of the solver.

The programs come in *families*. The programs of one family differ only in their size.

| family | the query asks for | the size is |
|---|---|---|
| left, right and double recursion | the nodes that can be reached from the first node | the number of edges of a chain, a cycle or a binary tree |
| game | whether the first position wins, by \`win(X) :- edge(X,Y), \\+ win(Y)\` | the number of edges of a chain, a cycle or a binary tree |
| same generation | the nodes of a binary tree that are as deep as its last node | the number of edges |
| Fibonacci | one Fibonacci number, computed with two recursive calls | its index |
| grammar | all prefixes of a text that a left-recursive grammar of sums and products accepts | the number of operands |

Sizes grow from ${SIZES[0]} to ${figure(Math.max(...SIZES))}. A method is not run on larger sizes after it has needed more than ${figure(MOST_STEPS)} steps. Time is that of the evaluation, and memory is the
peak of the whole process, which starts at ${figure(idle)} MiB. Both are medians of ${ROUNDS} runs on ${cpus().length} cores of ${cpus()[0]?.model.trim()}. The counts are exact.

The results are about our implementations of the methods:

- SLTNF has our [three repairs](semantics.md#three-repairs).
- SLT follows the paper's short summary of it. Its time and memory include a check of its answers by the solver.
- SLG is our simple forest of trees, which is much slower than XSB or [our own solver](performance.md).

## Results

This table shows SLTNF at the largest size that it finishes. The last four columns divide its figures by those of SLG at the same size.

${markdownTable([...header, ...ratios], NAMES.map(row))}

${PLOTS.map(({ title, file }) => `![${title} of each method, against the size, for each family](${file})`).join("\n\n")}

## The claims of section 4

Each paragraph starts with a claim of the paper and our finding. Two methods are always compared at the largest size that both finish.

**SLTNF can be implemented with a stack. This holds.** Our search keeps only its current branch and its tables. On *left recursion, chain* it builds
${figure(left.nodes)} nodes in ${figure(left.mib)} MiB. But the stack can be large. A derivation without choices is a single branch, so *Fibonacci* of ${fibonacci.size} reaches
a depth of ${figure(fibonacci.depth)} and takes ${figure(fibonacci.mib)} MiB. The tables can be large too: *right recursion, chain* stores ${figure(right.tabled_answers)} answers.
So the stack saves little memory: SLTNF never takes less than ${figure(Math.min(...memories))} times the memory of SLG.

**SLTNF takes only a little more time than SLG. The data contradict this.** It takes at most three times SLG's time on ${near.length} of the ${NAMES.length} families, but more than ten times as
long on ${far.length}: ${list(far)}. On these families the ratio grows with the size, for three reasons:

- A loop gets only the answers of earlier iterations, so left recursion needs an iteration for each edge of a path. Its time is quadratic, while SLG's time is linear.
- A table cannot be used in the iteration that fills it, so a repeated call is solved again. Fibonacci and double recursion take exponential time.
- A subsidiary tree is built completely, while SLG stops a ground call at its first proof. This is the cause on *game, tree*.

On right recursion without a cycle, SLTNF has far fewer nodes than SLG, because one leaf gives an answer to all calls above it. But both methods store the same answers, so this saves no time:
on the chain SLTNF takes ${figure(slowdown("right recursion, chain"))} times as long.

**SLT costs more than SLTNF on positive loops. This holds in part.** SLT has ${figure(slt("right recursion, cycle"))} times as many nodes on *right recursion, cycle*, and
${figure(Math.min(...doubles))} to ${figure(Math.max(...doubles))} times as many on double recursion. On left recursion, the paper's own example, the two methods build nearly the same number of nodes.

**SLT costs more on negative loops. The data do not show this.** On *game, cycle* both methods build the same number of nodes, to within one per cent. The paper argues that SLT must compare a call with all its
ancestors. With a hash table of the ancestors, both methods do that in constant time.

**The completion criteria save work that SLT repeats. This holds.** SLT has ${figure(slt("game, chain"))} times as many nodes on *game, chain*, where it needs an iteration for each move, and
${figure(slt("same generation"))} times as many on *same generation*.

**The criteria prune derivations as early as possible. This holds only with live tables.** Under Definition 3.3 a table gets its answers when an iteration ends, so nothing is pruned
before that. Live tables use answers and complete tables during the search. They have at most twice SLG's nodes on all families except two: ${list(slowLive)}.

The paper also says that its trees are easier to understand than SLG's forest. We have not measured that.
`;
}
