import { realpathSync, statSync } from 'node:fs';
import { digestOf } from './cache';
import { toHostPath } from './guest-paths';
import { rewriteSource } from './source-rewriting';
import { readText } from './source-text';

export type UserEntry =
  | { readonly type: 'missing' | 'directory' }
  /** `identity` is the same for every path that leads to the file. */
  | { readonly type: 'file'; readonly identity: string; readonly text: string; readonly bytes: Uint8Array };

/** The user's sources and headers as Clang sees them. Each is read once, so a build sees one version of it. */
export class UserFiles {
  private readonly entries = new Map<string, UserEntry>();

  at(guestPath: string): UserEntry {
    let entry = this.entries.get(guestPath);
    if (!entry) this.entries.set(guestPath, (entry = readEntry(toHostPath(guestPath))));
    return entry;
  }

  /** Changes whenever Clang would see something else at this path. */
  fingerprint(guestPath: string): string {
    const entry = this.at(guestPath);
    return entry.type === 'file' ? digestOf(entry.bytes) : entry.type;
  }
}

function readEntry(file: string): UserEntry {
  try {
    const status = statSync(file, { throwIfNoEntry: false });
    if (!status?.isFile()) return { type: status?.isDirectory() ? 'directory' : 'missing' };
    const text = rewriteSource(readText(file));
    return { type: 'file', identity: realpathSync.native(file), text, bytes: Buffer.from(text) };
  } catch {
    return { type: 'missing' };
  }
}
