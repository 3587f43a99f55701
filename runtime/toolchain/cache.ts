import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installedPath } from '../installation';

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
  readonly bytes: Uint8Array;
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

  read(kind: string, key: string): CacheEntry | undefined {
    const file = path.join(this.folder, `${kind}-${key}`);
    attempt(() => fs.utimesSync(file, new Date(), new Date()));
    return readEntry(path.join(prebuiltFolder(), FORMAT, `${kind}-${key}`)) ?? readEntry(file);
  }

  write(kind: string, key: string, bytes: Uint8Array): CacheEntry {
    const digest = digestOf(bytes);
    const file = path.join(this.folder, `${kind}-${key}`);
    const draft = `${file}.${randomUUID()}`;
    try {
      fs.mkdirSync(this.folder, { recursive: true });
      this.makeRoom(bytes.length);
      fs.writeFileSync(draft, digest);
      fs.appendFileSync(draft, bytes);
      fs.renameSync(draft, file);
    } catch (error) {
      attempt(() => fs.unlinkSync(draft));
      // Windows refuses to replace an entry that another run is reading, and then nothing is lost.
      if (!fs.existsSync(file)) this.warnOnce(error as NodeJS.ErrnoException);
    }
    return { bytes, digest };
  }

  obtain(kind: string, key: string, make: () => Uint8Array): CacheEntry {
    return this.read(kind, key) ?? this.write(kind, key, make());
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

function readEntry(file: string): CacheEntry | undefined {
  const stored = attempt(() => fs.readFileSync(file));
  if (!stored) return undefined;
  const bytes = stored.subarray(DIGEST_LENGTH);
  const digest = digestOf(bytes);
  return stored.toString('latin1', 0, DIGEST_LENGTH) === digest ? { bytes, digest } : undefined;
}

/** For steps that another process or a read-only disk may spoil, and that the cache can do without. */
function attempt<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
