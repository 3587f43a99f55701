import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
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

  it('asks the terminal whether it has caught up, but never inside an escape sequence', async () => {
    let text = '';
    const output = new TerminalOutput((sent) => (text += sent));
    output.write('red \x1b[3');
    let answered = false;
    void output.caughtUp().then(() => (answered = true));
    output.write('1m!');
    output.flush();
    assert.equal(text, 'red \x1b[5n\x1b[31m!');
    output.hear('n');
    await setImmediate();
    assert.equal(answered, false);
    output.hear('\x1b[0n');
    await setImmediate();
    assert.equal(answered, true);
  });
});
