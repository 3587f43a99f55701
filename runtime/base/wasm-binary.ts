// As much of the WebAssembly binary format as it takes to change a module that LLVM has made.

export const SECTIONS = { type: 1, import: 2, function: 3, memory: 5, global: 6, export: 7, code: 10 } as const;
const HEADER_SIZE = 8;

/** Five bytes of LEB128. Below 2³¹ they serve as a signed or an unsigned number. */
export function paddedLeb(value: number): Uint8Array {
  return Uint8Array.from([0, 7, 14, 21, 28], (shift) => ((value >>> shift) & 0x7f) | (shift < 28 ? 0x80 : 0));
}

export class ByteReader {
  constructor(
    private readonly bytes: Uint8Array,
    public position = 0,
  ) {}

  number(): number {
    for (let value = 0, scale = 1; ; scale *= 0x80) {
      const byte = this.bytes[this.position++];
      value += (byte & 0x7f) * scale;
      if (!(byte & 0x80)) return value;
    }
  }

  take(size: number): Uint8Array {
    return this.bytes.subarray(this.position, (this.position += size));
  }

  /** Bytes that follow their count. */
  sized(): Uint8Array {
    return this.take(this.number());
  }

  list<Item>(read: () => Item): Item[] {
    return Array.from({ length: this.number() }, read);
  }
}

export interface Section {
  readonly id: number;
  readonly body: Uint8Array;
  /** Where it lies in the module, with its id and size. */
  readonly start: number;
  readonly end: number;
}

export function* sectionsOf(module: Uint8Array): Generator<Section> {
  const reader = new ByteReader(module, HEADER_SIZE);
  while (reader.position < module.length) {
    const start = reader.position;
    yield { start, id: reader.number(), body: reader.sized(), end: reader.position };
  }
}
