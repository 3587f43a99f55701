import { concatenated, utf8Bytes } from '../base/bytes';
import type { GuestPath } from '../base/guest-paths';
import { LinearMemory } from '../base/linear-memory';
import { FileCalls, type SystemCalls } from './file-calls';
import { ERRNO, errnoOf, type FileSystem } from '../platform/file-system';
import type { Platform } from '../platform/platform';
import { type StreamEnds, streamFile } from './open-files';

export const WASI_MODULE = 'wasi_snapshot_preview1';

const REALTIME_CLOCK = 0;
const CLOCK_EVENT = 0;
const ABSOLUTE_TIME = 1;
const SUBSCRIPTION_SIZE = 48;
const EVENT_SIZE = 32;

export interface WasiOptions {
  readonly platform: Pick<Platform, 'now' | 'timeOrigin' | 'fillRandom'>;
  readonly args: readonly string[];
  readonly environment?: Readonly<Record<string, string | undefined>>;
  readonly files: FileSystem<GuestPath>;
  readonly stdin?: StreamEnds;
  readonly stdout?: StreamEnds;
  readonly stderr?: StreamEnds;
  readonly sleep?: (milliseconds: number) => void;
}

/** Thrown through the guest's frames when it calls `exit`. */
class ProcessExit extends Error {
  constructor(readonly status: number) {
    super(`exit(${status})`);
  }
}

/** WASI preview 1 for one process. The file system's root is its only preopened directory. */
export class Wasi {
  private memory!: LinearMemory;
  private readonly fileCalls: FileCalls;

  constructor(private readonly options: WasiOptions) {
    const streams = [options.stdin, options.stdout, options.stderr].map(streamFile);
    this.fileCalls = new FileCalls(options.files, streams, () => this.memory);
  }

  /** What `module` imports from WASI. A call that is not offered fails with ENOSYS. */
  importsFor(module: WebAssembly.Module): WebAssembly.ModuleImports {
    const calls = { ...this.fileCalls.descriptorCalls(), ...this.fileCalls.pathCalls(), ...this.processCalls() };
    const wanted = WebAssembly.Module.imports(module).filter((entry) => entry.module === WASI_MODULE);
    return Object.fromEntries(wanted.map(({ name }) => [name, returningErrno(calls[name])]));
  }

  /** Runs the instance's `_start`, and returns its exit status. */
  run(instance: WebAssembly.Instance): number {
    this.memory = new LinearMemory(instance.exports.memory as WebAssembly.Memory);
    return this.exitStatusOf(instance.exports._start as () => void) ?? 0;
  }

  /** Returns the status that the guest exits with during `step`, if it does. */
  exitStatusOf(step: () => void): number | undefined {
    try {
      step();
      return undefined;
    } catch (error) {
      if (error instanceof ProcessExit) return error.status;
      throw error;
    }
  }

  close(): void {
    this.fileCalls.closeAll();
  }

  private processCalls(): SystemCalls {
    const variables = Object.entries(this.options.environment ?? {}).flatMap(([name, value]) =>
      value === undefined ? [] : [`${name}=${value}`],
    );
    return {
      ...this.stringListCalls('args', this.options.args),
      ...this.stringListCalls('environ', variables),
      clock_res_get: (_clock: number, result: number) => this.memory.view.setBigUint64(result, 1000n, true),
      clock_time_get: (clock: number, _precision: bigint, result: number) =>
        this.memory.view.setBigUint64(result, this.nanosecondsOn(clock), true),
      random_get: (buffer: number, size: number) =>
        this.options.platform.fillRandom(this.memory.bytes.subarray(buffer, buffer + size)),
      sched_yield: () => {},
      poll_oneoff: (subscriptions: number, events: number, count: number, result: number) =>
        this.poll(subscriptions, events, count, result),
      proc_exit: (status: number) => {
        throw new ProcessExit(status);
      },
    };
  }

  private nanosecondsOn(clock: number): bigint {
    const { platform } = this.options;
    const elapsed = BigInt(Math.round(platform.now() * 1e6));
    return clock === REALTIME_CLOCK ? elapsed + BigInt(Math.round(platform.timeOrigin * 1e3)) * 1000n : elapsed;
  }

  private stringListCalls(prefix: string, list: readonly string[]): SystemCalls {
    const strings = list.map((text) => utf8Bytes(`${text}\0`));
    return {
      [`${prefix}_sizes_get`]: (count: number, size: number) => {
        this.memory.view.setUint32(count, strings.length, true);
        this.memory.view.setUint32(size, concatenated(strings).length, true);
      },
      [`${prefix}_get`]: (pointers: number, buffer: number) => {
        strings.forEach((bytes, index) => {
          this.memory.view.setUint32(pointers + index * 4, buffer, true);
          this.memory.bytes.set(bytes, buffer);
          buffer += bytes.length;
        });
      },
    };
  }

  /** Descriptors are always ready, so only a poll of clocks alone waits. It reports the earliest subscription. */
  private poll(subscriptions: number, events: number, count: number, result: number): void {
    const { view, bytes } = this.memory;
    const waits = Array.from({ length: count }, (_, index) => {
      const at = subscriptions + index * SUBSCRIPTION_SIZE;
      if (view.getUint8(at + 8) !== CLOCK_EVENT) return { at, milliseconds: 0 };
      const start =
        view.getUint16(at + 40, true) & ABSOLUTE_TIME ? this.nanosecondsOn(view.getUint32(at + 16, true)) : 0n;
      return { at, milliseconds: Number(view.getBigUint64(at + 24, true) - start) / 1e6 };
    });
    const [first] = waits.sort((a, b) => a.milliseconds - b.milliseconds);
    view.setUint32(result, first ? 1 : 0, true);
    if (!first) return;
    bytes.fill(0, events, events + EVENT_SIZE).copyWithin(events, first.at, first.at + 8);
    view.setUint8(events + 10, view.getUint8(first.at + 8));
    if (first.milliseconds > 0) this.options.sleep?.(first.milliseconds);
  }
}

function returningErrno(call: SystemCalls[string] | undefined): (...parameters: (number | bigint)[]) => number {
  if (!call) return () => ERRNO.ENOSYS;
  const unsigned = (value: unknown): never => (typeof value === 'number' ? value >>> 0 : value) as never;
  // Clang writes its output a few bytes at a time, so no array is made for the usual count of arguments.
  return (a, b, c, d, ...rest) => {
    try {
      if (rest.length === 0) call(unsigned(a), unsigned(b), unsigned(c), unsigned(d));
      else call(...[a, b, c, d, ...rest].map(unsigned));
      return 0;
    } catch (error) {
      const errno = errnoOf(error);
      if (errno === undefined) throw error;
      return errno;
    }
  };
}
