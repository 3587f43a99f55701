import { overflowWarning } from '../findings/overflow-warning';
import { ProgramStop, type Run } from '../run';
import { type Wasi, WASI_MODULE } from '../wasi/wasi';
import * as crashes from './crashes';
import { exceptionImports } from './exceptions';
import { DEVICE_ONLY_MODULE, STACK_LIMIT, STACK_TOP } from './layout';
import { reportHeapMisuse, reportOverrun } from './misused-objects';
import { type HostProgram, WasmHost } from './wasm-host';

const SYCL_MODULE = 'sycl';
const ACCESS_KINDS = ['read', 'write', 'free', 'read'] as const;
const USE = 3;
export const TICK_MILLISECONDS = 50;

type Import = (...operands: unknown[]) => unknown;

/** Starts the linked program, serves its imports, and turns the ways in which it can die into findings. */
export class ProgramProcess {
  readonly host: WasmHost;
  private readonly instance: WebAssembly.Instance;
  /** These two need the instance's memory, so they arrive only with `start`. */
  private run!: Run;
  private syclImports: WebAssembly.ModuleImports = {};
  private lastTick = 0;

  /** `workingFolder` is a guest path. */
  constructor(
    program: HostProgram,
    private readonly wasi: Wasi,
    private readonly workingFolder: string,
  ) {
    const module = new WebAssembly.Module(program.wasm as Uint8Array<ArrayBuffer>);
    const importsFrom = (wanted: string, serve: (name: string) => Import): WebAssembly.ModuleImports =>
      Object.fromEntries(
        WebAssembly.Module.imports(module)
          .filter((entry) => entry.module === wanted)
          .map(({ name }) => [name, serve(name)]),
      );
    this.instance = new WebAssembly.Instance(module, {
      [WASI_MODULE]: wasi.importsFor(module),
      [SYCL_MODULE]: importsFrom(SYCL_MODULE, (name) => {
        return (...operands) => {
          // A loop around a slow call would otherwise take thousands of turns to hear a pause.
          this.host.pollSoon();
          return (this.syclImports[name] as Import)(...operands);
        };
      }),
      [DEVICE_ONLY_MODULE]: importsFrom(DEVICE_ONLY_MODULE, (name) => () => this.stop(crashes.deviceOnly(name))),
      env: exceptionImports(module, () => this.host.support),
      host: this.supportImports(),
    });
    this.host = new WasmHost(this.instance, program);
  }

  /** Runs the program to its end and returns its exit status, or nothing if it had to be stopped. */
  start(run: Run, syclImports: WebAssembly.ModuleImports): number | undefined {
    this.run = run;
    this.syclImports = syclImports;
    try {
      const status = this.wasi.run(this.instance);
      // Host tasks that are still pending run now, and one of them may exit again.
      return this.wasi.exitStatusOf(() => run.observers.publish('programEnded')) ?? status;
    } catch (error) {
      if (!(error instanceof ProgramStop)) this.reportTrap(error);
      return undefined;
    } finally {
      this.flushAfterFailure();
    }
  }

  /** Publishes `tick` if it is due. */
  poll(): void {
    const now = performance.now();
    if (now - this.lastTick < TICK_MILLISECONDS) return;
    this.lastTick = now;
    this.run.observers.publish('tick');
  }

  private supportImports(): WebAssembly.ModuleImports {
    const text = (address: number): string => this.host.memory.text(address >>> 0);
    return {
      poll: () => this.poll(),
      statement: (site: number) => {
        const statement = this.host.stops.get(site >>> 0);
        if (statement) this.run.observers.publish('hostStatement', statement);
      },
      access: (kind: number, address: number, size: number) => {
        const access = { kind: ACCESS_KINDS[kind], address: address >>> 0, size: size >>> 0, used: kind === USE };
        if (!this.host.watches.isWild(access.address, access.size))
          return this.run.observers.publish('hostAccess', access);
        return this.stop(this.stackOverflowed() ? crashes.stackOverflow() : crashes.wildAccess(access));
      },
      lend: (address: number) => this.run.allocations.find(address >>> 0)?.remote?.fetch(true),
      subscriptFault: (dimension: number, index: number, extent: number, element: number) =>
        this.run.observers.publish('hostSubscriptFault', dimension, index >>> 0, extent >>> 0, element >>> 0),
      overrun: (address: number, size: number, object: number, extent: number) =>
        reportOverrun(
          this.run,
          { address: address >>> 0, size: size >>> 0 },
          { address: object >>> 0, size: extent >>> 0 },
        ),
      heapMisuse: (address: number, size: number) =>
        reportHeapMisuse(this.run, { address: address >>> 0, size: size >>> 0 }),
      overflow: (exact: bigint, signed: number) => this.warnOfOverflow(signed ? exact : BigInt.asUintN(64, exact)),
      workingFolder: (buffer: number, size: number) =>
        this.host.memory.bytes.set(Buffer.from(`${this.workingFolder}\0`).subarray(0, size), buffer),
      note: (message: number) => this.run.output.note(text(message)),
      stackOverflow: (site: number) => this.stop(crashes.stackOverflow(this.host.shadowStack.site(site))),
      invalidFree: (pointer: number) => this.stop(crashes.invalidFree(this.run.allocations.find(pointer >>> 0))),
      assertionFailed: (expression: number) =>
        this.stop({ code: 'assertion-failed', message: `the assertion '${text(expression)}' failed` }),
      uncaught: (type: number, what: number) =>
        this.stop(crashes.uncaughtException(text(type), what ? text(what) : undefined)),
      crash: (message: number) => this.stop({ code: 'crash', message: text(message) }),
      unsupported: (message: number) => this.stop({ code: 'unsupported', message: text(message) }),
    };
  }

  private warnOfOverflow(exact: bigint): void {
    this.run.output.warn(overflowWarning(exact, this.host.location()));
  }

  private stackOverflowed(): boolean {
    const stackPointer = this.host.support.stackPointer() >>> 0;
    return stackPointer < STACK_LIMIT || stackPointer > STACK_TOP;
  }

  private reportTrap(error: unknown): void {
    const engineStackFull = error instanceof RangeError && error.message.includes('call stack');
    if (!engineStackFull && !(error instanceof WebAssembly.RuntimeError)) throw error;
    try {
      this.stop(engineStackFull || this.stackOverflowed() ? crashes.stackOverflow() : crashes.trap(error));
    } catch (stop) {
      if (!(stop instanceof ProgramStop)) throw stop;
    }
  }

  private stop({ location = this.host.location(), ...crash }: crashes.Crash): never {
    // A debugger may call into the program while it shows the finding.
    if (this.stackOverflowed()) this.host.support.__stack_pointer.value = STACK_LIMIT;
    this.flushAfterFailure();
    this.run.findings.report('host stopped', () => ({ ...crash, ...location, severity: 'error', related: [] }));
    throw new ProgramStop();
  }

  /** A program that has damaged its memory may trap again here, and its first fault is the one that counts. */
  private flushAfterFailure(): void {
    try {
      this.host.flushOutput();
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    }
  }
}
