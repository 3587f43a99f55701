import { readFileSync } from 'node:fs';
import type { Verdict } from '../../../runtime/course/verdict';
import { engine } from '../../load-engine';
import { SidePanel } from '../side-panel';

export interface Figure {
  readonly caption: string;
  readonly detail: string;
  /** A PNG file in base64. */
  readonly png: string;
}

const panel = new SidePanel<readonly Figure[]>('before-after');
/** The exercise whose pictures the panel has, if it is open. */
let shown: string | undefined;

/** Pictures from an earlier run, or of another exercise, would pass for this one's. */
export function hidePicturesUnlessFor(folder?: string): void {
  if (folder !== shown) panel.close();
}

/** Shows the exercise's picture beside those that the program wrote on the last device that it reached. */
export function showPictures({ exercise, runs }: Verdict): void {
  const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');
  const { describeRun } = engine();
  const after = runs
    .filter(({ device }) => device === runs.at(-1)?.device)
    .flatMap((run) => (run.picture ? [{ caption: 'After', detail: describeRun(run), png: base64(run.picture) }] : []));
  if (after.length === 0) return panel.close();
  shown = exercise.folder;
  const before = exercise.picture
    ? [{ caption: 'Before', detail: '', png: base64(readFileSync(exercise.picture)) }]
    : [];
  panel.show('Before and After', [...before, ...after]);
}
