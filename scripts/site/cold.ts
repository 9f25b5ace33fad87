// Decides which functions of the engine's module are compiled for size. It reads the unoptimised LLVM IR of a crate
// from the file that its argument names, and prints the list that LLVM's option `-forceattrs-csv-path` takes.
//
// A function is hot if its module is in `HOT`, or if it is meant to be inlined into a hot function. All others are cold.
// Cold code is about a quarter smaller, and takes up to twice as long.

import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";

/** The modules, with their submodules, in which a long run spends its time. */
const HOT = [
  "sltnf::answers",
  "sltnf::builtin",
  "sltnf::graph",
  "sltnf::growth",
  "sltnf::limit",
  "sltnf::program::index",
  "sltnf::prolog::bridge",
  "sltnf::prolog::builtins",
  "sltnf::prolog::code",
  "sltnf::prolog::database",
  "sltnf::prolog::fd",
  "sltnf::prolog::machine",
  "sltnf::prolog::memory",
  "sltnf::prolog::sld::search",
  "sltnf::prolog::tabling",
  "sltnf::prolog::waiting",
  "sltnf::solve",
  "sltnf::syntax::chars",
  "sltnf::syntax::lexer",
  "sltnf::syntax::print",
  "sltnf::term",
  "sltnf::trace",
  "sltnf_worker::converse",
];

/** Parts of hot code that are cold: they word messages, build trees that are limited in size, or sort. */
const EXCEPTIONS = [
  "core::slice::sort",
  "sltnf::builtin::mistake",
  "sltnf::prolog::builtins::input",
  "sltnf::prolog::builtins::mistake",
  "sltnf::prolog::builtins::stream",
  "sltnf::solve::faults",
  "sltnf::trace::departure",
  "sltnf::trace::faults",
  "sltnf::trace::planned",
  "sltnf::trace::prolog::ports",
  "sltnf::trace::prolog::tree",
  "sltnf::trace::summary",
];

interface Definition {
  /** The path in Rust. That of a trait's method starts with the path of the implementing type. */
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

const isIn = (modules: string[], { path }: Definition): boolean =>
  modules.some((module) => path.startsWith(`${module}::`));

/** Whether a function becomes hot when a hot one uses it. One of another crate is here because it is generic. */
function followsCaller({ path, attributes }: Definition): boolean {
  if (!path.startsWith("sltnf")) return !attributes.includes("cold");
  return attributes.includes("inlinehint") || attributes.includes("alwaysinline");
}

const all = await definitions(process.argv[2] ?? "");
const hot = new Set([...all.values()].filter((each) => isIn(HOT, each) && !isIn(EXCEPTIONS, each)));
// The loop also visits the functions that it adds.
for (const { uses } of hot) {
  for (const symbol of uses) {
    const used = all.get(symbol);
    if (used && followsCaller(used) && !isIn(EXCEPTIONS, used)) hot.add(used);
  }
}
// If the form of the comments changes, no path is found, and the whole engine would silently become slow.
if (![...all.values()].some(({ path }) => path.startsWith("sltnf")))
  throw new Error("The IR names no paths.");
const cold = [...all].filter(([, definition]) => !hot.has(definition));
process.stdout.write(cold.map(([symbol]) => `${symbol},minsize\n`).join(""));
