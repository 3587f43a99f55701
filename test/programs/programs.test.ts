import path from 'node:path';
import { checkProgram, PROGRAMS, programsIn } from '../support/marked-programs';

// Select some with, for example, `npx mocha test/programs/programs.test.ts --grep host/`.
describe('programs', () => {
  for (const name of programsIn(PROGRAMS)) {
    it(name.replaceAll(path.sep, '/'), () => checkProgram(path.join(PROGRAMS, name)));
  }
});
