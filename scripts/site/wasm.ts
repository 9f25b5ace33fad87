import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { withFastCopies } from "./copies.ts";
import { namedBySimilarity } from "./similarity.ts";
import type { Crate } from "./single.ts";

// `--low-memory-unused` holds because the stack comes first in memory and grows down, so its lowest kilobyte is used last.
// `local-cse` saves bytes but breaks up repeats, so the gzipped module is smaller without it.
const COMMON = ["--low-memory-unused", "--zero-filled-memory", "--skip-pass=local-cse"];

// Inlining a large function into its only caller makes the gzipped view larger. Any such inlining delays the engine,
// since a browser optimises small functions sooner. Each further pass finds more to remove.
const FLAGS = {
  size: [
    "-Oz",
    "--flatten",
    "--rereloop",
    "-Oz",
    "-Oz",
    "--gufa",
    "-Oz",
    "--one-caller-inline-max-function-size=20",
  ],
  speed: ["-Os", "--flatten", "--rereloop", "-Os", "-Os", "--one-caller-inline-max-function-size=0"],
};

/** Changes a module in place, and returns what the tool has printed. */
async function wasmOpt(file: string, flags: string[]): Promise<string> {
  const command = ["node_modules/binaryen/bin/wasm-opt", ...flags, file, "-o", file];
  return (await promisify(execFile)("node", command)).stdout;
}

/** What wasm-opt prints of the names that it has shortened. All imports are then from the module "a". */
interface Renamed {
  imports: [module: string, name: string, short: string][];
  exports: [name: string, short: string][];
}

/** Gives wasm-bindgen's script the short names. A name that it lacks is an error, since the form of the script may change. */
function renameIn(glue: string, { imports, exports }: Renamed): void {
  let text = readFileSync(glue, "utf8");
  const rename = (from: string, to: string): void => {
    if (!text.includes(from)) throw new Error(`${glue} has no ${from}`);
    text = text.replace(from, () => to);
  };
  for (const module of new Set(imports.map(([module]) => module))) rename(`"${module}":`, "a:");
  for (const [, name, short] of imports) rename(` ${name}:`, ` ${short}:`);
  const shortNames = new Map(exports);
  writeFileSync(
    glue,
    text.replace(/(?<=\bwasm\.)\w+/g, (name) => shortNames.get(name) ?? name),
  );
}

/** Optimises a module and its script in place. */
export async function optimise({ wasm, glue }: Crate, goal: keyof typeof FLAGS): Promise<void> {
  if (goal === "speed") writeFileSync(wasm, withFastCopies(readFileSync(wasm)));
  await wasmOpt(wasm, [...COMMON, ...FLAGS[goal]]);
  writeFileSync(wasm, namedBySimilarity(readFileSync(wasm)));
  const last = [
    "--reorder-functions-by-name",
    "--strip-producers",
    "--minify-imports-and-exports-and-modules",
  ];
  renameIn(glue, JSON.parse(await wasmOpt(wasm, last)));
}
