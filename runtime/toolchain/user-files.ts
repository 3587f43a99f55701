import { realpathSync, statSync } from 'node:fs';
import { digestOf } from './cache';
import { hostPathOf } from './guest-paths';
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
    if (!entry) this.entries.set(guestPath, (entry = readEntry(hostPathOf(guestPath))));
    return entry;
  }

  /** Shows Clang this text in place of whatever is at the path. */
  substitute(guestPath: string, text: string): void {
    const entry = this.at(guestPath);
    this.entries.set(guestPath, fileEntry(entry.type === 'file' ? entry.identity : guestPath, text));
  }

  /** Changes whenever Clang would see something else at this path. */
  fingerprint(guestPath: string): string {
    const entry = this.at(guestPath);
    return entry.type === 'file' ? digestOf(entry.bytes) : entry.type;
  }
}

function fileEntry(identity: string, text: string): UserEntry {
  return { type: 'file', identity, text, bytes: Buffer.from(text) };
}

function readEntry(file: string): UserEntry {
  try {
    const status = statSync(file, { throwIfNoEntry: false });
    if (!status?.isFile()) return { type: status?.isDirectory() ? 'directory' : 'missing' };
    return fileEntry(realpathSync.native(file), rewriteSource(readText(file)));
  } catch {
    return { type: 'missing' };
  }
}
