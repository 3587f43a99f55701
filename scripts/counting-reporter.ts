// Mocha's usual reporter, which also leaves its counts, and a line for each failure, in the file that the option `counts` names.
import { writeFileSync } from 'node:fs';
import { type MochaOptions, reporters, type Runner } from 'mocha';

export = class CountingReporter extends reporters.Spec {
  constructor(runner: Runner, options: MochaOptions) {
    super(runner, options);
    const failed: string[] = [];
    runner.on('fail', (test, error: Error) =>
      failed.push(`${test.fullTitle()}: ${error.message}`.split('\n')[0].slice(0, 240)),
    );
    runner.once('end', () =>
      writeFileSync(options.reporterOptions.counts, JSON.stringify({ ...runner.stats, failed })),
    );
  }
};
