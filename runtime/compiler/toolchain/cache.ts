import { latin1Text } from '../../base/bytes';
import type { HostPath } from '../../base/guest-paths';
import { attempt, codeOf } from '../../platform/file-system';
import { namesIn, writeWhole } from '../../platform/host-files';
import type { Platform } from '../../platform/platform';
import { bytesOf, type Contents, FilePart } from './file-part';

const FORMAT = 'v1';
const DIGEST_LENGTH = 64;
const DEFAULT_LIMIT = 1 << 30;
/** Only files with such names are ever deleted, whatever folder the user has pointed the cache at. */
const ENTRY_NAME = /^[a-z-]+-[0-9a-f]{64}(\.[0-9a-f-]+)?$/;

/** A cache that ships with the product and is only read, so that a first run need not compile our libraries. */
export function prebuiltFolder(platform: Platform): HostPath {
  return platform.installedPath('dist', 'prebuilt');
}

export interface CacheEntry {
  readonly contents: Contents;
  readonly digest: string;
}

/**
 * Build results on disk, by a key that covers all their inputs. Several processes may share it: an entry appears by
 * a rename, and starts with its checksum, so a damaged one is a miss. The least recently used go first.
 */
export class BuildCache {
  private readonly folder: string;
  private warned = false;

  constructor(
    private readonly platform: Platform,
    private readonly root: HostPath,
    private readonly warn: (message: string) => void,
    private readonly limit = DEFAULT_LIMIT,
  ) {
    this.folder = platform.paths.join(root, FORMAT);
  }

  read(kind: string, key: string): Uint8Array | undefined {
    return this.readEntry(kind, key)?.contents;
  }

  /** Returns the digest of `bytes`. */
  write(kind: string, key: string, bytes: Uint8Array): string {
    const { platform } = this;
    const digest = platform.digestOf(bytes);
    const file = platform.paths.join(this.folder, `${kind}-${key}`);
    try {
      platform.files.makeDirectories(this.folder);
      // Listing a large cache is slow, so that is done about once for each sixteenth of it that is written.
      if ((parseInt(key.slice(0, 8), 16) / 2 ** 32) * this.limit < bytes.length * 16) this.makeRoom(bytes.length);
      writeWhole(platform, file, digest, bytes);
    } catch (error) {
      // Windows refuses to replace an entry that another run is reading, and then nothing is lost.
      if (!platform.files.find(file)) this.warnOnce(error);
    }
    return digest;
  }

  obtain(kind: string, key: string, make: () => Uint8Array): CacheEntry {
    const stored = this.prebuiltEntry(kind, key) ?? this.readEntry(kind, key);
    if (stored) return stored;
    const contents = make();
    return { contents, digest: this.write(kind, key, contents) };
  }

  /** These are large, and no more likely to be damaged than the rest of the installation, so they are not checked. */
  private prebuiltEntry(kind: string, key: string): CacheEntry | undefined {
    const { files, paths } = this.platform;
    const file = paths.join(prebuiltFolder(this.platform), FORMAT, `${kind}-${key}`);
    const size = files.find(file)?.size ?? 0;
    if (size <= DIGEST_LENGTH) return undefined;
    const digest = latin1Text(bytesOf(new FilePart(files, file, 0, DIGEST_LENGTH)));
    return { contents: new FilePart(files, file, DIGEST_LENGTH, size - DIGEST_LENGTH), digest };
  }

  private readEntry(kind: string, key: string): (CacheEntry & { contents: Uint8Array }) | undefined {
    const { files, paths, digestOf } = this.platform;
    const file = paths.join(this.folder, `${kind}-${key}`);
    const stored = attempt(() => files.read(file));
    if (!stored) return undefined;
    attempt(() => files.touch(file));
    const contents = stored.subarray(DIGEST_LENGTH);
    const digest = digestOf(contents);
    return latin1Text(stored.subarray(0, DIGEST_LENGTH)) === digest ? { contents, digest } : undefined;
  }

  private makeRoom(needed: number): void {
    const { files, paths } = this.platform;
    const newestFirst = namesIn(this.platform, this.folder)
      .filter((name) => ENTRY_NAME.test(name))
      .map((name) => paths.join(this.folder, name))
      .flatMap((file) => attempt(() => ({ file, ...files.status(file, true) })) ?? [])
      .sort((a, b) => Number(b.modified - a.modified));
    let total = needed;
    for (const { file, size } of newestFirst) {
      total += size;
      if (total > this.limit) attempt(() => files.remove(file));
    }
  }

  private warnOnce(error: unknown): void {
    if (this.warned) return;
    this.warned = true;
    this.warn(
      `cannot write to the cache in ${this.root} (${codeOf(error)}), so every run compiles from the start. ` +
        'Set SYCLSCOPE_CACHE to a folder that has room and may be written.',
    );
  }
}
