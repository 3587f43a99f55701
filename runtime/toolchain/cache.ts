import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installedPath } from '../installation';
import { bytesOf, type Contents, FilePart } from './file-part';

const FORMAT = 'v1';
const DIGEST_LENGTH = 64;
const DEFAULT_LIMIT = 1 << 30;
/** Only files with such names are ever deleted, whatever folder the user has pointed the cache at. */
const ENTRY_NAME = /^[a-z-]+-[0-9a-f]{64}(\.[0-9a-f-]{36})?$/;

export function digestOf(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex');
}

export function defaultCacheFolder(environment = process.env, platform: string = process.platform): string {
  if (environment.SYCLSCOPE_CACHE) return path.resolve(environment.SYCLSCOPE_CACHE);
  const base =
    environment.XDG_CACHE_HOME ||
    (platform === 'win32' && environment.LOCALAPPDATA) ||
    path.join(os.homedir(), platform === 'darwin' ? 'Library/Caches' : '.cache');
  return path.join(base, 'syclscope');
}

/** A cache that ships with the product and is only read, so that a first run need not compile our libraries. */
export function prebuiltFolder(): string {
  return installedPath('dist', 'prebuilt');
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
    private readonly root: string,
    private readonly warn: (message: string) => void,
    private readonly limit = DEFAULT_LIMIT,
  ) {
    this.folder = path.join(root, FORMAT);
  }

  read(kind: string, key: string): Uint8Array | undefined {
    return this.readEntry(kind, key)?.contents;
  }

  /** Returns the digest of `bytes`. */
  write(kind: string, key: string, bytes: Uint8Array): string {
    const digest = digestOf(bytes);
    const file = path.join(this.folder, `${kind}-${key}`);
    const draft = `${file}.${randomUUID()}`;
    try {
      fs.mkdirSync(this.folder, { recursive: true });
      // Listing a large cache is slow, so that is done about once for each sixteenth of it that is written.
      if (Math.random() * this.limit < bytes.length * 16) this.makeRoom(bytes.length);
      fs.writeFileSync(draft, digest);
      fs.appendFileSync(draft, bytes);
      fs.renameSync(draft, file);
    } catch (error) {
      attempt(() => fs.unlinkSync(draft));
      // Windows refuses to replace an entry that another run is reading, and then nothing is lost.
      if (!fs.existsSync(file)) this.warnOnce(error as NodeJS.ErrnoException);
    }
    return digest;
  }

  obtain(kind: string, key: string, make: () => Uint8Array): CacheEntry {
    const stored = prebuiltEntry(kind, key) ?? this.readEntry(kind, key);
    if (stored) return stored;
    const contents = make();
    return { contents, digest: this.write(kind, key, contents) };
  }

  private readEntry(kind: string, key: string): (CacheEntry & { contents: Uint8Array }) | undefined {
    const file = path.join(this.folder, `${kind}-${key}`);
    const stored = attempt(() => fs.readFileSync(file));
    if (!stored) return undefined;
    attempt(() => fs.utimesSync(file, new Date(), new Date()));
    const contents = stored.subarray(DIGEST_LENGTH);
    const digest = digestOf(contents);
    return stored.toString('latin1', 0, DIGEST_LENGTH) === digest ? { contents, digest } : undefined;
  }

  private makeRoom(needed: number): void {
    const newestFirst = fs
      .readdirSync(this.folder)
      .filter((name) => ENTRY_NAME.test(name))
      .map((name) => path.join(this.folder, name))
      .flatMap((file) => attempt(() => ({ file, status: fs.statSync(file) })) ?? [])
      .sort((a, b) => b.status.mtimeMs - a.status.mtimeMs);
    let total = needed;
    for (const { file, status } of newestFirst) {
      total += status.size;
      if (total > this.limit) attempt(() => fs.unlinkSync(file));
    }
  }

  private warnOnce(error: NodeJS.ErrnoException): void {
    if (this.warned) return;
    this.warned = true;
    this.warn(
      `cannot write to the cache in ${this.root} (${error.code}), so every run compiles from the start. ` +
        'Set SYCLSCOPE_CACHE to a folder that has room and may be written.',
    );
  }
}

/** These are large, and no more likely to be damaged than the rest of the installation, so they are not checked. */
function prebuiltEntry(kind: string, key: string): CacheEntry | undefined {
  const file = path.join(prebuiltFolder(), FORMAT, `${kind}-${key}`);
  const size = fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  if (size <= DIGEST_LENGTH) return undefined;
  const digest = new TextDecoder().decode(bytesOf(new FilePart(file, 0, DIGEST_LENGTH)));
  return { contents: new FilePart(file, DIGEST_LENGTH, size - DIGEST_LENGTH), digest };
}

/** For steps that another process or a read-only disk may spoil, and that the cache can do without. */
function attempt<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
