import assert from 'node:assert/strict';
import { LineInput } from '../../extension/running/line-input';
import { TerminalOutput } from '../../extension/running/terminal-output';

function typed(...keys: string[]) {
  const events: string[] = [];
  const input = new LineInput({
    echo: () => {},
    enter: (text) => events.push(text),
    endInput: () => events.push('<end>'),
    interrupt: () => events.push('<interrupt>'),
  });
  for (const key of keys) input.type(key);
  return events;
}

function shown(write: (output: TerminalOutput) => void) {
  let text = '';
  const output = new TerminalOutput((sent) => (text += sent));
  write(output);
  output.flush();
  return text;
}

describe('the run terminal', () => {
  it('gives the program whole lines, as corrected', () => {
    assert.deepEqual(typed('4', '😀', '\x7f', '\x1b[D', '2\r', 'no\x15', 'a\r\nb\r'), ['42\n', 'a\n', 'b\n']);
  });

  it('ends the input on Ctrl-D at the start of a line, and interrupts on Ctrl-C', () => {
    assert.deepEqual(typed('7', '\x04', '\x04', '\x03'), ['7', '<end>', '<interrupt>']);
  });

  it('starts its own remarks on a new line', () => {
    const text = shown((output) => {
      output.write('one\ntwo');
      output.writeLine('note');
    });
    assert.equal(text, 'one\r\ntwo\r\nnote\r\n');
  });

  it('keeps the end of a flood, and counts what it leaves out', () => {
    const text = shown((output) => {
      for (let line = 0; line < 100_000; line++) output.write('0123456789');
      output.write('end');
    });
    const [, dropped, kept] = /^\r\n\[(\d+) characters came too fast to be shown\]\r\n(\d+)end$/.exec(text) ?? [];
    assert.equal(Number(dropped) + kept.length, 1_000_000);
    assert.ok(kept.length < 500_000);
  });
});
