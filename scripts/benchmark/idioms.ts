// The everyday idioms of tests/prolog/idioms.txt against SWI-Prolog, at their size and at a quarter of it.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare, FOLDER, type Run, run, sltnf } from "./programs.ts";
import { figure, geometricMean, printTable, type Row } from "./report.ts";

/** How many of the worst idioms are listed, for time and for growth. */
const WORST = 4;

interface Result {
  name: string;
  ms: number;
  theirMs: number;
  /** How many times as fast as SWI-Prolog. */
  ratio: number;
  /** How many times as long four times the size takes. */
  growth: number;
  theirGrowth: number;
}

/** Writes an idiom's program for a size, and gives what runs it here and in SWI-Prolog. */
function runners(text: string, size: number): [() => Run, () => Run] {
  const copies = (_: string, line: string): string =>
    Array.from({ length: size }, (_, at) => line.replaceAll("#", String(at + 1))).join("\n");
  const [file, query] = [join(FOLDER, `idiom-${size}.pl`), `go(${size})`];
  writeFileSync(file, `${text.replace(/^I: (.*)$/gm, copies)}\n`);
  const goal = `get_time(A), ${query}, get_time(B), T is (B-A)*1000, format(user_error, 'evaluation: ~3f ms~n', [T])`;
  const swipl = (): Run => {
    const result = run(["swipl", "-q", "-g", goal, "-t", "halt", file]);
    assert.equal(result.status, 0, result.errors);
    return result;
  };
  return [() => sltnf({ file, query }), swipl];
}

function measured(name: string, size: number, text: string): Result | undefined {
  const full = runners(text, size);
  if (full[0]().status !== 0) return undefined;
  const [ms, theirMs, ratio] = compare(...full)("evaluation");
  const [quarter, theirQuarter] = compare(...runners(text, size / 4))("evaluation");
  return { name, ms, theirMs, ratio, growth: ms / quarter, theirGrowth: theirMs / theirQuarter };
}

export function idioms(): void {
  const texts = readFileSync("tests/prolog/idioms.txt", "utf8").split("\n\n").slice(1);
  const [results, stopped]: [Result[], Row[]] = [[], []];
  for (const text of texts) {
    const [, name = "", size] = text.split(/\s/);
    const result = measured(name, Number(size), text);
    if (result) results.push(result);
    else stopped.push([name, ...Array(5).fill(Number.NaN)]);
  }
  const worst = (merit: (result: Result) => number): Result[] =>
    results.toSorted((one, other) => merit(one) - merit(other)).slice(0, WORST);
  const listed = new Set([...worst(({ ratio }) => ratio), ...worst((own) => own.theirGrowth / own.growth)]);
  const columns = ["ms", "theirMs", "ratio", "growth", "theirGrowth"] as const;
  const means = columns.map((column) => `**${figure(geometricMean(results.map((own) => own[column])))}**`);
  printTable(
    `Everyday idioms: ${results.length} of ${texts.length} finish; the worst in time and in growth`,
    ["idiom", "evaluation, ms", "SWI", "ratio", "growth at 4 times the size", "SWI"],
    [
      ...stopped,
      ...[...listed].map((own) => [own.name, ...columns.map((column) => own[column])]),
      ["**geometric mean of all that finish**", ...means],
    ],
  );
}
