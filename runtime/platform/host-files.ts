import type { HostPath } from '../base/guest-paths';
import { attempt } from './file-system';
import type { HostPaths, Platform } from './platform';

/** Whether `file` is `folder` or lies under it. */
export function isWithin(paths: HostPaths, folder: HostPath, file: HostPath): boolean {
  const relative = paths.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${paths.sep}`) && !paths.isAbsolute(relative);
}

/** In order. Any path but a folder's has none. */
export function namesIn({ files }: Platform, folder: HostPath): string[] {
  const entries = attempt(() => files.list(folder)) ?? [];
  return entries.map(({ name }) => name).sort();
}

/** Whoever reads the file sees it old or new, whatever else writes it, and however this process ends. */
export function writeWhole(platform: Platform, file: HostPath, ...parts: (string | Uint8Array)[]): void {
  const random = new Uint32Array(2);
  platform.fillRandom(new Uint8Array(random.buffer));
  const draft = `${file}.${random.join('-')}`;
  try {
    platform.files.create(draft, ...parts);
    platform.files.rename(draft, file);
  } catch (error) {
    attempt(() => platform.files.remove(draft));
    throw error;
  }
}
