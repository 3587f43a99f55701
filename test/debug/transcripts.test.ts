import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { needsAdapter } from '../engine/webgpu/transports';
import { playTranscript } from './transcript';

const folder = path.join(__dirname, 'transcripts');

// With UPDATE_TRANSCRIPTS=1, each file is rewritten with what comes out now. Read the diff before committing it.
function testTranscript(name: string): void {
  it(path.parse(name).name, async () => {
    const file = path.join(folder, name);
    const expected = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
    const actual = await playTranscript(expected);
    if (process.env.UPDATE_TRANSCRIPTS) writeFileSync(file, actual);
    else assert.equal(actual, expected);
  });
}

describe('debugger transcripts', () => {
  const names = readdirSync(folder);
  const onWebGpu = names.filter((name) => name.startsWith('webgpu'));
  names.filter((name) => !onWebGpu.includes(name)).forEach(testTranscript);

  describe('with an adapter', () => {
    needsAdapter();
    onWebGpu.forEach(testTranscript);
  });
});
