// Runs programs as processes, and measures them.

import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Solution } from "../../web/package/documents.ts";
import { median } from "./report.ts";

export const FOLDER = "target/bench";
export const ROUNDS = Number(process.env.ROUNDS ?? 5);

export interface Workload {
  name: string;
  file: string;
  query: string;
  /** It declares a table. */
  isTabled: boolean;
  /** The engine has not been tuned for it. */
  isHeldOut: boolean;
}

export function workloads(scale: number): Workload[] {
  const folder = join(FOLDER, `scale-${scale}`);
  execFileSync("python3", ["scripts/benchmark/workloads.py", folder, String(scale)]);
  return readdirSync(folder).map((name) => {
    const file = join(folder, name);
    const text = readFileSync(file, "utf8");
    const query = text.match(/^%\? (.*)/m)?.[1] ?? "";
    const [isTabled, isHeldOut] = [text.includes(":- table"), text.startsWith("% Held out.")];
    return { name: name.replace(".pl", ""), file, query, isTabled, isHeldOut };
  });
}

export interface Run {
  ms: number;
  /** What the program reported as `evaluation: N ms`. */
  evaluation: number;
  mib: number;
  status: number | null;
  errors: string;
  output(): string;
}

export function run(command: string[]): Run {
  const file = join(FOLDER, "output.txt");
  const [out, start] = [openSync(file, "w"), performance.now()];
  const { status, stderr } = spawnSync("time", ["-f", "peak: %M", ...command], {
    stdio: ["ignore", out, "pipe"],
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const ms = performance.now() - start;
  closeSync(out);
  const reported = (name: string): number => Number(stderr.match(new RegExp(`${name}: ([\\d.]+)`))?.[1]);
  return {
    ms,
    evaluation: reported("evaluation"),
    mib: reported("peak") / 1024,
    status,
    errors: stderr,
    output: () => readFileSync(file, "utf8"),
  };
}

export function sltnf({ file, query }: Pick<Workload, "file" | "query">): Run {
  return run(["target/release/sltnf", "solve", file, "-q", query, "--time"]);
}

/** The answers with their truth values, as one text that does not depend on their order. */
export const sortedAnswers = ({ answers }: Solution): string =>
  answers
    .map(({ goal, truth }) => `${goal} ${truth}`)
    .sort()
    .join();

/** Runs two things in turn, so that a noisy machine slows both. Gives the medians of each and of their ratio. */
export function compare(
  one: () => Run,
  other: () => Run,
  rounds = ROUNDS,
): (measure: "ms" | "evaluation" | "mib") => [number, number, number] {
  const pairs = Array.from({ length: rounds }, () => [one(), other()] as const);
  return (measure) => [
    median(pairs.map(([first]) => first[measure])),
    median(pairs.map(([, second]) => second[measure])),
    median(pairs.map(([first, second]) => second[measure] / first[measure])),
  ];
}
