import type { Finding } from './finding';

interface Entry {
  readonly finding: Finding;
  readonly subjects: readonly string[];
  count: number;
}

/** Collects a run's findings, and folds the repeats of one mistake into one. */
export class FindingLog {
  /** Grows with each report of an error, repeats too. */
  errors = 0;
  /** The launch that is under way on the CPU, to which new findings belong. */
  launch?: Finding['launch'];
  private entries = new Map<string, Entry>();
  private explained = new Set<string>();
  private readonly listeners: ((finding: Finding) => void)[] = [];

  /** `key` identifies the mistake. `describe` runs only the first time, so a repeat costs little. */
  report(key: string, describe: () => Finding): void {
    this.reportSymptom(key, [], describe);
  }

  /** Reports what may only follow from another mistake. It is dropped if any of its `subjects` is ever explained. */
  reportSymptom(key: string, subjects: readonly string[], describe: () => Finding): void {
    const known = this.entries.get(key);
    if (known) {
      known.count++;
      if (known.finding.severity === 'error') this.errors++;
      return;
    }
    if (subjects.some((subject) => this.explained.has(subject))) return void this.errors++;
    const finding = { ...describe(), ...(this.launch && { launch: this.launch }) };
    if (finding.severity === 'error') this.errors++;
    this.entries.set(key, { finding, subjects, count: 1 });
    for (const listener of this.listeners) listener(finding);
  }

  /** Counts further repeats of a mistake, if it has been reported. */
  repeat(key: string, times: number): void {
    const known = this.entries.get(key);
    if (known) known.count += times;
  }

  /** Says that a finding accounts for whatever else goes wrong with these subjects, before or after it. */
  explain(...subjects: string[]): void {
    for (const subject of subjects) {
      if (this.explained.has(subject)) continue;
      this.explained.add(subject);
      for (const [key, entry] of this.entries) if (entry.subjects.includes(subject)) this.entries.delete(key);
    }
  }

  /** Listeners hear of each new mistake once, while the program is still where it made it. */
  onFinding(listener: (finding: Finding) => void): void {
    this.listeners.push(listener);
  }

  /** Returns a function that forgets whatever is reported after this call, for a replay. */
  checkpoint(): () => void {
    const entries = [...this.entries].map(([key, entry]) => [key, { ...entry }] as const);
    const explained = [...this.explained];
    return () => {
      this.entries = new Map(entries.map(([key, entry]) => [key, { ...entry }]));
      this.explained = new Set(explained);
    };
  }

  /** The findings so far, in the order of their first occurrence, which puts causes first. Warnings come last. */
  all(): Finding[] {
    const findings = [...this.entries.values()].map(({ finding, count }) => ({ ...finding, count }));
    return findings.sort((a, b) => Number(a.severity === 'warning') - Number(b.severity === 'warning'));
  }
}
