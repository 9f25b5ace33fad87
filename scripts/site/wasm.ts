import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { namedBySimilarity } from "./similarity.ts";

// Inlining a large function into its only caller makes the gzipped view larger. Any such inlining delays the engine,
// since a browser optimises small functions sooner. A second pass finds more to remove.
const FLAGS = {
  size: ["-Oz", "-Oz", "--one-caller-inline-max-function-size=20"],
  speed: ["-O2", "--one-caller-inline-max-function-size=0"],
};

const wasmOpt = (file: string, flags: string[]): Promise<unknown> =>
  promisify(execFile)("node", ["node_modules/binaryen/bin/wasm-opt", ...flags, file, "-o", file]);

/** Optimises a module in place. */
export async function optimise(file: string, goal: keyof typeof FLAGS): Promise<void> {
  await wasmOpt(file, FLAGS[goal]);
  writeFileSync(file, namedBySimilarity(readFileSync(file)));
  await wasmOpt(file, ["--reorder-functions-by-name"]);
}
