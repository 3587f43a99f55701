import assert from 'node:assert/strict';
import path from 'node:path';
import { formatPrintf } from '../../../runtime/engine/cpu/output/printf';
import { runProgram } from '../../support/run-program';

describe("a kernel's printf", () => {
  it('prints what the C library prints on the host', async () => {
    const { stdout, report } = await runProgram(path.join(__dirname, 'formats.cpp'));
    assert.deepEqual(report.findings, []);
    const [host, device] = stdout.split('--\n');
    assert.ok(host.split('\n').length > 200);
    assert.deepEqual(device.split('\n'), host.split('\n'));
  });

  it('takes each integer at its own size, and leaves a conversion that has no operand', () => {
    assert.equal(
      formatPrintf('%ld %llu %d', [-(2n ** 40n), -1], () => ''),
      '-1099511627776 4294967295 %d',
    );
  });
});
