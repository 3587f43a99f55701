import { utf8Bytes } from '../../base/bytes';
import { type GuestPath, type HostPath, hostPathOf, toHostPath } from '../../base/guest-paths';
import type { Sources } from '../../base/sources';
import { rewriteSource } from './source-rewriting';
import type { Platform } from '../../platform/platform';
import { readText } from '../../platform/source-text';

export type UserEntry =
  | { readonly type: 'missing' | 'directory' }
  /** `identity` is the same for every path that leads to the file. */
  | { readonly type: 'file'; readonly identity: string; readonly text: string; readonly bytes: Uint8Array };

/** The user's sources and headers as Clang sees them. Each is read once, so a build sees one version of it. */
export class UserFiles implements Sources {
  private readonly entries = new Map<GuestPath, UserEntry>();
  /** As the user wrote them, by their host paths in normal form. */
  private readonly texts = new Map<string, string | readonly string[]>();

  constructor(private readonly platform: Platform) {}

  at(guestPath: GuestPath): UserEntry {
    let entry = this.entries.get(guestPath);
    if (!entry) this.entries.set(guestPath, (entry = this.read(hostPathOf(guestPath, this.platform.paths))));
    return entry;
  }

  /** Shows Clang this text in place of whatever is at the path. */
  substitute(guestPath: GuestPath, text: string): void {
    const entry = this.at(guestPath);
    this.entries.set(guestPath, fileEntry(entry.type === 'file' ? entry.identity : guestPath, text));
  }

  /** Changes whenever Clang would see something else at this path. */
  fingerprint(guestPath: GuestPath): string {
    const entry = this.at(guestPath);
    return entry.type === 'file' ? this.platform.digestOf(entry.bytes) : entry.type;
  }

  hostPathOf(guestPath: GuestPath): HostPath {
    return toHostPath(guestPath, this.platform.paths);
  }

  linesOf(file: HostPath): readonly string[] {
    const key = this.platform.paths.join(file);
    const text = this.texts.get(key) ?? [];
    if (typeof text === 'string') this.texts.set(key, text.split('\n'));
    return (this.texts.get(key) as readonly string[] | undefined) ?? [];
  }

  private read(file: HostPath): UserEntry {
    try {
      const status = this.platform.files.find(file);
      if (status?.type !== 'file') return { type: status?.type === 'directory' ? 'directory' : 'missing' };
      const text = readText(this.platform, file);
      this.texts.set(this.platform.paths.join(file), text);
      return fileEntry(this.platform.files.realPath(file), rewriteSource(text));
    } catch {
      return { type: 'missing' };
    }
  }
}

function fileEntry(identity: string, text: string): UserEntry {
  return { type: 'file', identity, text, bytes: utf8Bytes(text) };
}
