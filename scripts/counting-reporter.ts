// Mocha's usual reporter, which also leaves its counts in the file that the option `counts` names.
import { writeFileSync } from 'node:fs';
import { type MochaOptions, reporters, type Runner } from 'mocha';

export = class CountingReporter extends reporters.Spec {
  constructor(runner: Runner, options: MochaOptions) {
    super(runner, options);
    runner.once('end', () => writeFileSync(options.reporterOptions.counts, JSON.stringify(runner.stats)));
  }
};
