// Rewrites the code that moves a small value in the engine's module.
//
// LLVM writes a load and a store for each word of the value, which is fast but large, or else one `memory.copy`, which
// is small but slow. It cannot choose for each function. So `site-rustc.sh` asks for `memory.copy` everywhere, and the
// choice is made here: a hot function gets the loads and stores, and a cold one calls a function that has them.

import { type Bytes, counted, joined, leb, listed, Module, Reader, SECTION } from "./binary.ts";
import { isHot } from "./hot.ts";

/** The largest value that is moved word by word. It is LLVM's own limit for code that is compiled for speed. */
const MOST_BYTES = 64;

const [END, CALL, LOCAL_GET, LOCAL_SET, I32_CONST, I32] = [0x0b, 0x10, 0x20, 0x21, 0x41, 0x7f];
const MEMORY_COPY = Buffer.from([0xfc, 10, 0, 0]);
/** The type of a function that takes two addresses and returns nothing. */
const MOVER_TYPE = [0x60, 2, I32, I32, 0];
const WORDS = [
  { size: 8, load: 0x29, store: 0x37 },
  { size: 4, load: 0x28, store: 0x36 },
  { size: 2, load: 0x2f, store: 0x3b },
  { size: 1, load: 0x2d, store: 0x3a },
];

/** Moves bytes between the addresses in two locals. All loads come before the stores, since the places may overlap. */
function move(length: number, to: number, from: number): number[] {
  const [loads, stores]: [number[], number[]] = [[], []];
  let offset = 0;
  for (const { size, load, store } of WORDS) {
    for (; offset + size <= length; offset += size) {
      loads.push(LOCAL_GET, ...leb(to), LOCAL_GET, ...leb(from), load, 0, offset);
      stores.unshift(store, 0, offset);
    }
  }
  return [...loads, ...stores];
}

/** Ranges of opcodes, each with the count of the numbers that follow such an opcode. */
const OPERANDS: [first: number, last: number, count: number][] = [
  [0x00, 0x01, 0], // unreachable, nop
  [0x02, 0x04, 1], // block, loop, if
  [0x05, 0x05, 0], // else
  [0x0b, 0x0b, 0], // end
  [0x0c, 0x0d, 1], // br, br_if
  [0x0f, 0x0f, 0], // return
  [0x10, 0x10, 1], // call
  [0x11, 0x11, 2], // call_indirect
  [0x1a, 0x1b, 0], // drop, select
  [0x20, 0x26, 1], // locals, globals and tables
  [0x28, 0x3e, 2], // loads and stores
  [0x3f, 0x42, 1], // the memory's size, and integer constants
  [0x45, 0xc4, 0], // arithmetic
];
/** The same counts for the instructions after the prefix 0xfc: eight conversions, and then those of bulk memory. */
const PREFIXED_OPERANDS = [0, 0, 0, 0, 0, 0, 0, 0, 2, 1, 2, 1];

/** Skips one instruction, and returns whether it is a known one. */
function skipInstruction(reader: Reader): boolean {
  const opcode = reader.byte();
  let count = OPERANDS.find(([first, last]) => first <= opcode && opcode <= last)?.[2];
  if (opcode === 0x43 || opcode === 0x44) {
    // A float constant has a fixed size.
    reader.at += opcode === 0x43 ? 4 : 8;
    return true;
  }
  // `br_table` has a list of labels, and one more.
  if (opcode === 0x0e) count = reader.number() + 1;
  if (opcode === 0xfc) count = PREFIXED_OPERANDS[reader.number()];
  for (let left = count ?? 0; left > 0; left--) reader.number();
  return count !== undefined;
}

/** Replaces each copy of a small constant length. From an unknown instruction on, the code stays as it is. */
function replaceCopies(code: Buffer, replacement: (length: number) => Bytes): Buffer {
  const [reader, parts]: [Reader, Bytes[]] = [new Reader(code), []];
  let done = 0;
  for (let start = 0; !reader.isAtEnd && skipInstruction(reader); start = reader.at) {
    const next = code.subarray(reader.at, reader.at + MEMORY_COPY.length);
    if (code[start] !== I32_CONST || !next.equals(MEMORY_COPY)) continue;
    // The constant is signed, so it is negative if bit 6 of its last byte is set.
    const length = new Reader(code.subarray(start + 1)).number();
    if (length > MOST_BYTES || code.readUInt8(reader.at - 1) >= 64) continue;
    parts.push(code.subarray(done, start), replacement(length));
    reader.at += MEMORY_COPY.length;
    done = reader.at;
  }
  return joined([...parts, code.subarray(done)]);
}

function parameterCounts(module: Module): number[] {
  const values = (reader: Reader): number => reader.list((each) => each.byte()).length;
  const ofTypes = new Reader(module.section(SECTION.types).content).list((reader) => {
    const [, parameters] = [reader.byte(), values(reader), values(reader)];
    return parameters;
  });
  return new Reader(module.section(SECTION.functions).content).list(
    (reader) => ofTypes[reader.number()] ?? 0,
  );
}

/** The module with its small copies rewritten. wasm-opt later removes the locals and functions that are not used. */
export function withFastCopies(file: Buffer): Buffer {
  const module = new Module(file);
  const [bodies, names, parameters] = [module.bodies(), module.names(), parameterCounts(module)];
  const firstMover = module.firstFunction + bodies.length;
  const rewritten = bodies.map((body, index) => {
    const reader = new Reader(body);
    const locals = reader.list((each) => ({ count: each.number(), type: each.byte() }));
    // Two more locals hold the addresses.
    const to = locals.reduce((sum, { count }) => sum + count, parameters[index] ?? 0);
    const declared = [...locals, { count: 2, type: I32 }].map(({ count, type }) => [...leb(count), type]);
    const replacement = isHot(names.get(module.firstFunction + index) ?? "")
      ? (length: number) => [LOCAL_SET, ...leb(to + 1), LOCAL_SET, ...leb(to), ...move(length, to, to + 1)]
      : (length: number) => [CALL, ...leb(firstMover + length)];
    return joined([listed(declared), replaceCopies(reader.rest(), replacement)]);
  });
  const movers = Array.from({ length: MOST_BYTES + 1 }, (_, length) =>
    joined([listed([]), move(length, 0, 1), [END]]),
  );
  const type = leb(module.append(SECTION.types, [MOVER_TYPE]));
  module.append(SECTION.functions, Array(movers.length).fill(type));
  module.section(SECTION.code).content = listed([...rewritten, ...movers].map(counted));
  return module.toFile();
}
