import type { Finding } from './finding';

/** Collects a run's findings, and folds the repeats of one mistake into one. */
export class FindingLog {
  private entries = new Map<string, { finding: Finding; count: number }>();
  private readonly listeners: ((finding: Finding) => void)[] = [];

  /** `key` identifies the mistake. `describe` runs only the first time, so a repeat costs little. */
  report(key: string, describe: () => Finding): void {
    const known = this.entries.get(key);
    if (known) {
      known.count++;
      return;
    }
    const finding = describe();
    this.entries.set(key, { finding, count: 1 });
    for (const listener of this.listeners) listener(finding);
  }

  /** Listeners hear of each new mistake once, while the program is still where it made it. */
  onFinding(listener: (finding: Finding) => void): void {
    this.listeners.push(listener);
  }

  /** Returns a function that forgets whatever is reported after this call, for a replay. */
  checkpoint(): () => void {
    const saved = [...this.entries].map(([key, entry]) => [key, { ...entry }] as const);
    return () => {
      this.entries = new Map(saved.map(([key, entry]) => [key, { ...entry }]));
    };
  }

  /** The findings so far, causes first. */
  all(): Finding[] {
    return [...this.entries.values()].map(({ finding, count }) => ({ ...finding, count }));
  }
}
