import { execFile } from "node:child_process";
import { promisify } from "node:util";

// Inlining a function into its only caller makes the gzipped view larger. It also delays the engine, since a
// browser optimises small functions sooner. Sorting puts similar functions side by side, which helps gzip.
const COMMON = ["--one-caller-inline-max-function-size=0", "--reorder-functions-by-name"];
// A second pass finds more to remove.
const FLAGS = { size: ["-Oz", "-Oz", ...COMMON], speed: ["-O2", ...COMMON] };

/** Optimises a module in place. */
export async function optimise(file: string, goal: keyof typeof FLAGS): Promise<void> {
  await promisify(execFile)("node", ["node_modules/binaryen/bin/wasm-opt", ...FLAGS[goal], file, "-o", file]);
}
