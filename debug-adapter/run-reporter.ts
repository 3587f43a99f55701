import type { Finding } from '../runtime/findings/finding';
import { formatFinding } from '../runtime/findings/finding-text';
import type { KernelRecord } from '../runtime/run/run';
import type { Progress, RunListener, RunReport } from '../runtime/session/request';
import { summaryOf } from '../runtime/session/summary';
import type { Client } from './client';

const PROGRESS_ID = 'sycl';

/** Whoever runs the adapter may show progress in place of the client, and say when the client is behind. */
export type SessionListener = Pick<RunListener, 'progress' | 'kernelRan' | 'drained'>;

/** Tells the client what a program prints and what is found in it. A second run tells only what the first did not. */
export class RunReporter {
  private readonly printed = { stdout: 0, stderr: 0 };
  private readonly findings = new Map<string, Finding>();
  private readonly devices = new Map<string, string>();
  private progressTitle?: string;

  constructor(
    private readonly client: Client,
    private readonly host: SessionListener = {},
  ) {}

  /** Each run needs a listener of its own. */
  listener(): RunListener {
    return {
      stdout: this.stream('stdout'),
      stderr: this.stream('stderr'),
      note: (message) => this.say(message),
      progress: (progress) => this.progress(progress),
      finding: (finding) => this.found(finding),
      compilerWarning: (warning) => this.found(warning),
      kernelRan: (record) => this.kernelRan(record),
      drained: (load) => this.host.drained?.(load),
    };
  }

  say(message: string): void {
    this.client.send('output', { category: 'console', output: `${message}\n` });
  }

  endProgress(): void {
    if (this.progressTitle) this.client.send('progressEnd', { progressId: PROGRESS_ID });
    this.progressTitle = undefined;
  }

  conclude(report: RunReport): void {
    this.endProgress();
    for (const finding of report.findings) this.found(finding);
    if (report.coverage) this.say(summaryOf(report));
    this.client.send('sycl/findings', { findings: [...report.findings, ...(report.warnings ?? [])] });
    this.client.send('sycl/report', report);
  }

  private stream(category: 'stdout' | 'stderr'): (bytes: Uint8Array) => void {
    const decoder = new TextDecoder();
    let received = 0;
    return (bytes) => {
      const fresh = bytes.subarray(Math.max(0, this.printed[category] - received));
      received += bytes.length;
      this.printed[category] += fresh.length;
      const output = decoder.decode(fresh, { stream: true });
      if (output) this.client.send('output', { category, output });
    };
  }

  private found(finding: Finding): void {
    const { code, file, line, column } = finding;
    const key = JSON.stringify([
      code,
      file,
      line,
      column,
      code === 'compile-error' ? finding.message : finding.related[0]?.line,
    ]);
    if (this.findings.has(key)) return;
    this.findings.set(key, finding);
    const output = formatFinding(finding);
    this.client.send('output', {
      category: finding.severity === 'error' ? 'stderr' : 'console',
      output,
      ...this.client.locate(finding),
    });
    this.client.send('sycl/findings', { findings: [...this.findings.values()] });
  }

  private kernelRan(record: KernelRecord): void {
    this.host.kernelRan?.(record);
    this.endProgress();
    const device = `${record.device} ${record.fallback}`;
    if (this.devices.get(record.name) !== device) this.client.send('sycl/kernelRan', record);
    this.devices.set(record.name, device);
  }

  private progress(progress: Progress): void {
    const { client, host } = this;
    if (host.progress) return host.progress(progress);
    if (progress.kind === 'started') return this.endProgress();
    if (!client.abilities.supportsProgressReporting) {
      if (progress.kind === 'build' && progress.slow) this.say(`${progress.message}…`);
      return;
    }
    const title = progress.kind === 'build' ? 'Building' : `Running ${progress.kernel}`;
    const details =
      progress.kind === 'build' ? { message: progress.message } : { percentage: Math.round(100 * progress.fraction) };
    if (this.progressTitle === title) return client.send('progressUpdate', { progressId: PROGRESS_ID, ...details });
    this.endProgress();
    this.progressTitle = title;
    client.send('progressStart', { progressId: PROGRESS_ID, title, ...details });
  }
}
