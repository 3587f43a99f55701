// Mocha's usual reporter, which also leaves its counts, and a line for each failure, in the file that `counts` names.
import { writeFileSync } from 'node:fs';
import { type MochaOptions, reporters, type Runner, type Test } from 'mocha';

export = class CountingReporter extends reporters.Spec {
  constructor(runner: Runner, options: MochaOptions) {
    super(runner, options);
    const troubles: string[] = [];
    const record = (verdict: string) => (test: Test, error: Error) =>
      troubles.push(`${verdict} ${test.fullTitle()}: ${error.message}`.replace(/\s+/g, ' ').slice(0, 300));
    runner.on('fail', record('FAILED')).on('retry', record('TRIED AGAIN'));
    runner.once('end', () =>
      writeFileSync(options.reporterOptions.counts, JSON.stringify({ ...runner.stats, troubles })),
    );
  }
};
