import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { namedBySimilarity } from "./similarity.ts";
import type { Crate } from "./single.ts";

// Inlining a large function into its only caller makes the gzipped view larger. Any such inlining delays the engine,
// since a browser optimises small functions sooner. A second pass finds more to remove.
const FLAGS = {
  size: ["-Oz", "-Oz", "--one-caller-inline-max-function-size=20"],
  speed: ["-O2", "--one-caller-inline-max-function-size=0"],
};

const wasmOpt = (file: string, flags: string[]): Promise<unknown> =>
  promisify(execFile)("node", ["node_modules/binaryen/bin/wasm-opt", ...flags, file, "-o", file]);

/**
 * wasm-bindgen ends the name of each import with a random-looking hash, which gzip cannot shorten. This puts a counter
 * in its place, in the module and in its script. The counter has the same length, so no offset in the module changes.
 */
function numberImports({ wasm, glue }: Crate): void {
  const hashes = new Map<string, string[]>();
  const numbered = (_: string, name: string, hash: string): string => {
    const known = hashes.get(name) ?? [];
    hashes.set(name, known);
    if (!known.includes(hash)) known.push(hash);
    return name + String(known.indexOf(hash)).padStart(hash.length, "0");
  };
  for (const file of [glue, wasm]) {
    const text = readFileSync(file, "latin1");
    writeFileSync(file, text.replace(/(__wbg_\w+?_)([0-9a-f]{16})/g, numbered), "latin1");
  }
}

/** Optimises a module in place. */
export async function optimise(crate: Crate, goal: keyof typeof FLAGS): Promise<void> {
  const file = crate.wasm;
  await wasmOpt(file, FLAGS[goal]);
  writeFileSync(file, namedBySimilarity(readFileSync(file)));
  await wasmOpt(file, ["--reorder-functions-by-name", "--strip-producers"]);
  numberImports(crate);
}
