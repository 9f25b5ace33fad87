// Reads and writes the parts of wasm's binary format that the site's build changes.

export const SECTION = { custom: 0, types: 1, functions: 3, code: 10 } as const;
/** The part of the custom section "name" that names the functions. */
export const FUNCTION_NAMES = 1;
const HEADER_BYTES = 8;

export class Reader {
  at = 0;

  constructor(private readonly source: Buffer) {}

  get isAtEnd(): boolean {
    return this.at >= this.source.length;
  }

  byte(): number {
    return this.source.readUInt8(this.at++);
  }

  /** An unsigned number in LEB128. It also skips a signed one. */
  number(): number {
    let [value, factor, byte] = [0, 1, this.byte()];
    for (; byte >= 128; byte = this.byte(), factor *= 128) value += (byte - 128) * factor;
    return value + byte * factor;
  }

  /** Bytes that follow their count. */
  counted(): Buffer {
    const length = this.number();
    this.at += length;
    return this.source.subarray(this.at - length, this.at);
  }

  /** Items that follow their count. */
  list<Item>(item: (reader: Reader) => Item): Item[] {
    return Array.from({ length: this.number() }, () => item(this));
  }

  rest(): Buffer {
    return this.source.subarray(this.at);
  }
}

export type Bytes = Uint8Array | number[];

export const leb = (value: number): number[] =>
  value < 128 ? [value] : [128 + (value % 128), ...leb(value >>> 7)];
export const joined = (parts: Bytes[]): Buffer => Buffer.concat(parts.map((part) => Buffer.from(part)));
export const counted = (bytes: Bytes): Buffer => joined([leb(bytes.length), bytes]);
export const listed = (items: Bytes[]): Buffer => joined([leb(items.length), ...items]);

export interface Section {
  id: number;
  content: Buffer;
}

function remainingSections(reader: Reader): Section[] {
  const sections: Section[] = [];
  while (!reader.isAtEnd) sections.push({ id: reader.byte(), content: reader.counted() });
  return sections;
}

export class Module {
  private readonly header: Buffer;
  readonly sections: Section[];
  /** The index of the function with the first body. The imported functions come before it. */
  readonly firstFunction: number;

  constructor(file: Buffer) {
    this.header = file.subarray(0, HEADER_BYTES);
    this.sections = remainingSections(new Reader(file.subarray(HEADER_BYTES)));
    const imports = WebAssembly.Module.imports(new WebAssembly.Module(new Uint8Array(file)));
    this.firstFunction = imports.filter(({ kind }) => kind === "function").length;
  }

  section(id: number): Section {
    const section = this.sections.find((each) => each.id === id);
    if (!section) throw new Error(`The module has no section ${id}.`);
    return section;
  }

  /** Adds items to a section that is a list, and returns how many it had before. */
  append(id: number, items: Bytes[]): number {
    const reader = new Reader(this.section(id).content);
    const count = reader.number();
    this.section(id).content = joined([leb(count + items.length), reader.rest(), ...items]);
    return count;
  }

  bodies(): Buffer[] {
    return new Reader(this.section(SECTION.code).content).list((reader) => reader.counted());
  }

  /** The names of the functions by their indexes, as far as the module has any. */
  names(): Map<number, string> {
    const customs = this.sections.filter(({ id }) => id === SECTION.custom);
    const reader = customs
      .map(({ content }) => new Reader(content))
      .find((each) => `${each.counted()}` === "name");
    const part = reader && remainingSections(reader).find(({ id }) => id === FUNCTION_NAMES);
    return new Map(
      part && new Reader(part.content).list((each) => [each.number(), `${each.counted()}`] as const),
    );
  }

  toFile(): Buffer {
    return joined([this.header, ...this.sections.flatMap(({ id, content }) => [[id], counted(content)])]);
  }
}
