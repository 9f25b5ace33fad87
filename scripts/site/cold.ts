// Decides which functions of the engine's module are compiled for size. It reads the unoptimised LLVM IR of a crate
// from the file that its argument names, and prints the list that LLVM's option `-forceattrs-csv-path` takes.
//
// A function is hot if hot.ts says so, or if it is meant to be inlined into a hot function. All others are cold.

import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { isException, isHot } from "./hot.ts";

interface Definition {
  /** The path in Rust, without the `<` that starts the path of a trait's method. */
  path: string;
  attributes: string[];
  /** The symbols that its body names. */
  uses: Set<string>;
}

const symbolsIn = (line: string): string[] =>
  Array.from(line.matchAll(/@(?:"([^"]+)"|([\w.$]+))/g), ([, quoted, plain]) => quoted ?? plain ?? "");

/** The functions by their symbols. rustc writes the path and the attributes of each in comments above it. */
async function definitions(file: string): Promise<Map<string, Definition>> {
  const all = new Map<string, Definition>();
  const blank = (): Definition => ({ path: "", attributes: [], uses: new Set() });
  let [current, isInBody] = [blank(), false];
  for await (const line of createInterface({ input: createReadStream(file) })) {
    if (isInBody) {
      isInBody = line !== "}";
      if (line.includes("@")) for (const symbol of symbolsIn(line)) current.uses.add(symbol);
    } else if (line.startsWith("define ")) {
      all.set(symbolsIn(line)[0] ?? "", current);
      isInBody = true;
    } else if (line.startsWith("; Function Attrs:")) current.attributes = line.split(" ");
    else if (line.startsWith("; ")) current.path = line.replace(/^; <*/, "");
    else current = blank();
  }
  return all;
}

/** Whether a function becomes hot when a hot one uses it. One of another crate is here because it is generic. */
function followsCaller({ path, attributes }: Definition): boolean {
  if (!path.startsWith("sltnf")) return !attributes.includes("cold");
  return attributes.includes("inlinehint") || attributes.includes("alwaysinline");
}

const all = await definitions(process.argv[2] ?? "");
const hot = new Set([...all.values()].filter(({ path }) => isHot(path)));
// The loop also visits the functions that it adds.
for (const { uses } of hot) {
  for (const symbol of uses) {
    const used = all.get(symbol);
    if (used && followsCaller(used) && !isException(used.path)) hot.add(used);
  }
}
// If the form of the comments changes, no path is found, and the whole engine would silently become slow.
if (![...all.values()].some(({ path }) => path.startsWith("sltnf")))
  throw new Error("The IR names no paths.");
const cold = [...all].filter(([, definition]) => !hot.has(definition));
process.stdout.write(cold.map(([symbol]) => `${symbol},minsize\n`).join(""));
