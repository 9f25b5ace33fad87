// Orders the functions of a wasm module so that similar ones are close. gzip looks back only 32 kB, so it finds more
// repeats then. The code itself does not change.

/** Two functions are similar if they have many of the same sequences of this many bytes. */
const GRAM = 6;
/** A function is chosen for its likeness to this many bytes before it. */
const WINDOW = 24_000;
const CODE_SECTION = 10;

function functionBodies(module: Buffer): Buffer[] {
  let at = 8;
  const number = (): number => {
    let [value, factor] = [0, 1];
    for (; module.readUInt8(at) >= 128; factor *= 128) value += (module.readUInt8(at++) - 128) * factor;
    return value + module.readUInt8(at++) * factor;
  };
  const bytes = (length: number): Buffer => {
    at += length;
    return module.subarray(at - length, at);
  };
  while (number() !== CODE_SECTION) bytes(number());
  number();
  return Array.from({ length: number() }, () => bytes(number()));
}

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

const leb = (value: number): number[] => (value < 128 ? [value] : [128 + (value % 128), ...leb(value >>> 7)]);
const counted = (bytes: number[]): number[] => [...leb(bytes.length), ...bytes];

/** The module, which must have no names, with a name for each function that sorts in that order. */
export function namedBySimilarity(module: Buffer): Buffer {
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(new Uint8Array(module)));
  const first = imports.filter(({ kind }) => kind === "function").length;
  const name = (text: string): number[] => counted([...Buffer.from(text)]);
  const all = ranks(functionBodies(module));
  const names = all.flatMap((rank, at) => [...leb(first + at), ...name(`z${`${rank}`.padStart(6, "0")}`)]);
  const section = [...name("name"), 1, ...counted([...leb(all.length), ...names])];
  return Buffer.concat([module, Buffer.from([0, ...counted(section)])]);
}
