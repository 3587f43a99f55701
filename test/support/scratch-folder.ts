import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

let root: string | undefined;

/** A new folder that holds these files, and is deleted when the tests end. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}): string {
  if (!root) {
    root = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'syclscope-test-')));
    process.on('exit', () => rmSync(root!, { recursive: true, force: true }));
  }
  const folder = mkdtempSync(path.join(root, 'case-'));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), contents);
  }
  return folder;
}
