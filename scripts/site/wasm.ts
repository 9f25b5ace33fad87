import { execFile } from "node:child_process";
import { promisify } from "node:util";

const FLAGS = {
  // Inlining makes the module smaller, but its gzip larger. Sorting puts like functions side by side.
  size: [
    "-Oz",
    "--flatten",
    "--rereloop",
    "-Oz",
    "--gufa",
    "-Oz",
    "--low-memory-unused",
    "--zero-filled-memory",
    "--flatten",
    "--rereloop",
    "-Oz",
    "-Oz",
    "--one-caller-inline-max-function-size=0",
    "--reorder-functions-by-name",
    "--strip-producers",
    "--strip-target-features",
  ],
  // The full engine keeps some functions apart, since a browser optimises small ones sooner.
  speed: ["-O2", "--one-caller-inline-max-function-size=0", "--reorder-functions-by-name"],
};

/** Optimises a module in place. */
export async function optimise(file: string, goal: keyof typeof FLAGS): Promise<void> {
  await promisify(execFile)("node", ["node_modules/binaryen/bin/wasm-opt", ...FLAGS[goal], file, "-o", file]);
}
