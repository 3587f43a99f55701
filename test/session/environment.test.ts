import assert from 'node:assert/strict';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import type { RunRequest } from '../../runtime/session/request';
import { runProgram } from '../support/run-program';
import { scratchFolder } from '../support/scratch-folder';

const program = path.join(__dirname, 'programs', 'environment.cpp');

/** Each step is a command of the program's, and what it must print. */
async function expectSteps(steps: [string, string][], request: Partial<RunRequest>) {
  const stdin = Readable.from(steps.map(([command]) => `${command}\n`));
  const result = await runProgram(program, { stdin, ...request });
  assert.deepEqual(result.report.findings, []);
  const printed = result.stdout.split('\n');
  assert.deepEqual(
    steps.map(([command], index) => [command, printed[index]]),
    steps,
  );
  assert.equal(result.stderr, 'end of input\n');
  return result;
}

describe("the program's environment", () => {
  it('has arguments, variables, input and files', async () => {
    const root = scratchFolder({ 'Images/café 1.txt': 'picture', 'exercise/log': 'some ' });
    await expectSteps(
      [
        ['argument 1', 'two "wörds"'],
        ['variable COLOUR', 'green'],
        ['variable PATH', 'unset'],
        ['read ../Images/café 1.txt', 'picture'],
        ['read missing', 'failed'],
        ['append log', 'done'],
        ['size log', '9'],
        ['size missing', 'No such file or directory'],
        ['canonical ../Images/.', 'Images'],
        ['move log', 'done'],
        ['list ..', 'Images;exercise;'],
        ['append /dev/null', 'done'],
      ],
      {
        args: ['two "wörds"'],
        settings: { environment: { COLOUR: 'green' } },
        cwd: path.join(root, 'exercise'),
        allowedFolders: [root],
      },
    );
    assert.equal(readFileSync(path.join(root, 'exercise/made/moved'), 'utf8'), 'some more');
  });

  it('reaches only the allowed folders, also through .. and links', async function () {
    if (process.platform === 'win32') this.skip();
    const root = scratchFolder({
      'work/own': 'mine',
      'work-2/secret': 'hidden',
      'work-2/deep/file': '',
      'extra/data': 'given',
    });
    const cwd = path.join(root, 'work');
    symlinkSync('../work-2/secret', path.join(cwd, 'file-link'));
    symlinkSync('../work-2/deep', path.join(cwd, 'folder-link'));
    symlinkSync('../work-2/new', path.join(cwd, 'dangling'));
    symlinkSync('own', path.join(cwd, 'inner-link'));
    symlinkSync('loop', path.join(cwd, 'loop'));
    const { notes } = await expectSteps(
      [
        ['read ../work-2/secret', 'failed'],
        [`read ${root}/work-2/secret`, 'failed'],
        ['read file-link', 'failed'],
        ['read folder-link/../secret', 'failed'],
        ['read missing/../file-link', 'failed'],
        ['read loop', 'failed'],
        ['append dangling', 'failed'],
        ['size file-link', 'Permission denied'],
        ['list ..', 'Permission denied'],
        ['move ../work-2/secret', 'Permission denied'],
        ['read inner-link', 'mine'],
        ['read ../extra/data', 'given'],
      ],
      { cwd, allowedFolders: [cwd, '../extra'] },
    );
    assert.match(notes[0], /may not open .*work-2.secret.*--allow/);
    assert.equal(existsSync(path.join(root, 'work-2/new')), false);
  });
});
