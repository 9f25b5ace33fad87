// Orders the functions of a wasm module so that similar ones are close. gzip looks back only 32 kB, so it finds more
// repeats then. The code itself does not change.

import { counted, FUNCTION_NAMES, joined, leb, listed, Module, SECTION } from "./binary.ts";

/** Two functions are similar if they have many of the same sequences of this many bytes. */
const GRAM = 6;
/** A function is chosen for its likeness to this many bytes before it. */
const WINDOW = 24_000;

interface Body {
  size: number;
  grams: Gram[];
  /** How much it shares with the window. A sequence counts for less if many functions have it. */
  likeness: number;
  rank: number;
}

interface Gram {
  owners: Body[];
  /** How many functions of the window have it. */
  count: number;
}

/** For each function its place, by a greedy choice of the one that is most like those just placed. */
function ranks(codes: Buffer[]): number[] {
  const known = new Map<string, Gram>();
  const bodies = codes.map((code) => {
    const body: Body = { size: code.length, grams: [], likeness: 0, rank: -1 };
    for (let at = 0; at + GRAM <= code.length; at++) {
      const text = code.toString("latin1", at, at + GRAM);
      const gram = known.get(text) ?? { owners: [], count: 0 };
      known.set(text, gram);
      if (gram.owners.at(-1) === body) continue;
      gram.owners.push(body);
      body.grams.push(gram);
    }
    return body;
  });
  const [window, waiting]: [Body[], Set<Body>] = [[], new Set(bodies)];
  let size = 0;
  const move = (body: Body, way: 1 | -1): void => {
    size += way * body.size;
    for (const gram of body.grams) {
      gram.count += way;
      if (gram.count !== (way > 0 ? 1 : 0)) continue;
      for (const owner of gram.owners) owner.likeness += way / Math.sqrt(gram.owners.length);
    }
  };
  // The constant keeps tiny functions from always coming first.
  const share = (body: Body): number => body.likeness / (body.grams.length + 100);
  while (waiting.size > 0) {
    const next = [...waiting].reduce((best, body) => (share(body) > share(best) ? body : best));
    next.rank = bodies.length - waiting.size;
    waiting.delete(next);
    window.push(next);
    move(next, 1);
    while (size > WINDOW && window.length > 1) move(window.shift() as Body, -1);
  }
  return bodies.map(({ rank }) => rank);
}

/** The module, which must have no names, with a name for each function that sorts in that order. */
export function namedBySimilarity(file: Buffer): Buffer {
  const module = new Module(file);
  const name = (text: string): Buffer => counted(Buffer.from(text));
  const names = ranks(module.bodies()).map((rank, at) =>
    joined([leb(module.firstFunction + at), name(`z${`${rank}`.padStart(6, "0")}`)]),
  );
  const content = joined([name("name"), [FUNCTION_NAMES], counted(listed(names))]);
  module.sections.push({ id: SECTION.custom, content });
  return module.toFile();
}
