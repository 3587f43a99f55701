export type FileType = 'file' | 'directory' | 'link' | 'terminal' | 'other';

export interface FileStatus {
  readonly type: FileType;
  readonly size: number;
  readonly device: bigint;
  readonly inode: bigint;
  /** Nanoseconds since 1970. */
  readonly modified: bigint;
}

export interface OpenMode {
  readonly read: boolean;
  readonly write: boolean;
  readonly create: boolean;
  readonly exclusive: boolean;
  readonly truncate: boolean;
}

/** A file or a stream. Streams ignore `position`. */
export interface OpenFile {
  read(target: Uint8Array, position: number): number;
  write(source: Uint8Array, start: number, end: number, position: number): void;
  resize(size: number): void;
  status(): FileStatus;
  close(): void;
}

/** Paths are absolute, and may hold `..`. Failures are errors with a POSIX `code`, as Node's are. */
export interface FileSystem<Path extends string> {
  status(path: Path, followLink: boolean): FileStatus;
  open(path: Path, mode: OpenMode): OpenFile;
  list?(path: Path): { name: string; type: FileType }[];
  readLink?(path: Path): Path;
  makeDirectory?(path: Path): void;
  removeDirectory?(path: Path): void;
  remove?(path: Path): void;
  rename?(from: Path, to: Path): void;
}

/** The errors that a guest can be told of, with WASI's numbers. */
export const ERRNO = {
  EACCES: 2,
  EBADF: 8,
  EBUSY: 10,
  EEXIST: 20,
  EFAULT: 21,
  EFBIG: 22,
  EINVAL: 28,
  EIO: 29,
  EISDIR: 31,
  ELOOP: 32,
  EMFILE: 33,
  ENAMETOOLONG: 37,
  ENOENT: 44,
  ENOSPC: 51,
  ENOSYS: 52,
  ENOTDIR: 54,
  ENOTEMPTY: 55,
  EPERM: 63,
  EROFS: 69,
  ESPIPE: 70,
  EXDEV: 75,
} as const;

export class SystemError extends Error {
  constructor(readonly code: keyof typeof ERRNO) {
    super(code);
  }
}

/** WASI's number for a failed file operation; undefined for any other error. */
export function errnoOf(error: unknown): number | undefined {
  const code = codeOf(error);
  if (code === 'ERR_INVALID_ARG_VALUE') return ERRNO.EINVAL;
  if (typeof code !== 'string' || !/^E[A-Z]+$/.test(code)) return undefined;
  return ERRNO[code as keyof typeof ERRNO] ?? ERRNO.EIO;
}

/** For a step whose failure only means that there is no result. */
export function attempt<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** Such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}
