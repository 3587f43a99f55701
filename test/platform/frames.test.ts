import assert from 'node:assert/strict';
import { decodeFrames, encodeFrame } from '../../runtime/platform/node/frames';

describe('frames on the pipe to Dawn', () => {
  it('arrive whole and in order, however the pipe cuts them', () => {
    const messages = [
      { code: 'größe', parts: [{ bytes: Uint8Array.of(1, 2, 3) }, { bytes: new Uint8Array() }, null] },
      {},
      { bytes: Uint8Array.of(9, 8, 7, 6).subarray(1) },
    ];
    const stream = Buffer.concat(messages.flatMap(encodeFrame));
    for (let size = 1; size <= stream.length; size++) {
      const received: unknown[] = [];
      const take = decodeFrames((message) => received.push(message));
      for (let at = 0; at < stream.length; at += size) take(stream.subarray(at, at + size));
      assert.deepEqual(received, messages);
    }
  });
});
