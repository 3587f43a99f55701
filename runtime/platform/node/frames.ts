// Messages on a pipe. Node's own channel would need both ends to have the same V8, which Electron and Node may not.
// A frame is the two lengths of what follows: the message as JSON, and then the bytes that it holds.

const HEADER_BYTES = 8;

interface Span {
  readonly $span: readonly [start: number, end: number];
}

export function encodeFrame(message: object): Uint8Array[] {
  const blobs: Uint8Array[] = [];
  let total = 0;
  const json = JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
    const original = this[key];
    if (!(original instanceof Uint8Array)) return value;
    blobs.push(original);
    return { $span: [total, (total += original.length)] } satisfies Span;
  });
  const head = Buffer.from(`${' '.repeat(HEADER_BYTES)}${json}`);
  head.writeUInt32LE(head.length - HEADER_BYTES, 0);
  head.writeUInt32LE(total, 4);
  return [head, ...blobs];
}

/** Returns a function that takes the pipe's chunks, however they are cut. */
export function decodeFrames<Message>(receive: (message: Message) => void): (chunk: Uint8Array) => void {
  const header = Buffer.alloc(HEADER_BYTES);
  let [target, filled] = [header, 0];

  function decode(body: Buffer): Message {
    const textBytes = header.readUInt32LE(0);
    return JSON.parse(body.toString('utf8', 0, textBytes), (_, value: Partial<Span> | null) => {
      if (!value?.$span) return value;
      const [start, end] = value.$span;
      return new Uint8Array(body.buffer, body.byteOffset + textBytes + start, end - start);
    }) as Message;
  }

  return (chunk) => {
    for (let taken = 0; taken < chunk.length;) {
      const part = chunk.subarray(taken, taken + target.length - filled);
      target.set(part, filled);
      taken += part.length;
      filled += part.length;
      if (filled < target.length) return;
      const complete = target;
      [target, filled] = [header, 0];
      if (complete === header) target = Buffer.allocUnsafeSlow(header.readUInt32LE(0) + header.readUInt32LE(4));
      else receive(decode(complete));
    }
  };
}
