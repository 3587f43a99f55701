import { utf8Bytes } from '../../base/bytes';
import { HOST_ACCESS_KINDS } from '../../compiler/abi/enums';
import {
  bindImports,
  type Implementation,
  SUPPORT_IMPORTS,
  SUPPORT_MODULE,
  SYCL_MODULE,
} from '../../compiler/abi/imports';
import { TICK_MILLISECONDS } from '../../run/observers';
import { ProgramStop, type Run } from '../../run/run';
import { type Wasi, WASI_MODULE } from '../../wasi/wasi';
import * as crashes from './crashes';
import { exceptionImports } from './exceptions';
import { DEVICE_ONLY_MODULE, STACK_LIMIT, STACK_TOP } from '../../compiler/abi/host-layout';
import { type HostProgram, WasmHost } from './wasm-host';

/** What the host's work counts as, in milliseconds. Each is about what it takes in a loop that does little else. */
const WORK = {
  /** The program polls after 2,000 rounds of loops or calls, and after each call into the SYCL runtime. */
  poll: 0.008,
  /** A system call, or an access to watched memory. */
  call: 0.0005,
  shortestSleep: 0.1,
};

type Import = (...operands: unknown[]) => unknown;

/** Starts the linked program, serves its imports, and turns the ways in which it can die into findings. */
export class ProgramProcess {
  readonly host: WasmHost;
  private readonly instance: WebAssembly.Instance;
  /** These two need the instance's memory, so they arrive only with `start`. */
  private run!: Run;
  private syclImports: WebAssembly.ModuleImports = {};
  private lastTick = 0;
  private unpublishedWork = 0;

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
    const systemCalls = wasi.importsFor(module);
    this.instance = new WebAssembly.Instance(module, {
      [WASI_MODULE]: importsFrom(WASI_MODULE, (name) => {
        return (...operands) => {
          this.unpublishedWork += WORK.call;
          return (systemCalls[name] as Import)(...operands);
        };
      }),
      [SYCL_MODULE]: importsFrom(SYCL_MODULE, (name) => {
        return (...operands) => {
          // A loop around a slow call would otherwise take thousands of turns to hear a pause.
          this.host.pollSoon();
          return (this.syclImports[name] as Import)(...operands);
        };
      }),
      [DEVICE_ONLY_MODULE]: importsFrom(DEVICE_ONLY_MODULE, (name) => () => this.stop(crashes.deviceOnly(name))),
      env: exceptionImports(module, () => this.host.support),
      [SUPPORT_MODULE]: bindImports(SUPPORT_IMPORTS, this.supportImports()),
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
    const now = this.run.platform.now();
    if (now - this.lastTick < TICK_MILLISECONDS) return;
    this.lastTick = now;
    this.run.observers.publish('tick');
  }

  slept(milliseconds: number): void {
    this.worked(Math.max(milliseconds, WORK.shortestSleep));
  }

  /** Call only where the program can bear to have commands run. */
  private worked(milliseconds: number): void {
    const total = milliseconds + this.unpublishedWork;
    this.unpublishedWork = 0;
    this.run.observers.publish('hostWorked', total);
    this.poll();
  }

  private supportImports(): Implementation<typeof SUPPORT_IMPORTS> {
    const text = (address: number): string => this.host.memory.text(address);
    return {
      poll: () => this.worked(WORK.poll),
      statement: (site) => this.run.observers.publish('hostStatement', this.host.shadowStack.site(site)!.statement),
      access: (kindIndex, address, size) => {
        this.unpublishedWork += WORK.call;
        const access = { kind: HOST_ACCESS_KINDS[kindIndex], address, size };
        if (!this.host.watches.isWild(address, size)) return this.run.observers.publish('hostAccess', access);
        if (this.stackOverflowed()) return this.stop(crashes.stackOverflow());
        return this.stop(crashes.wildAccess(access, this.host.support.pointerValue(address)));
      },
      lend: (address) => this.run.allocations.find(address)?.remote?.fetch(true),
      subscriptFault: (dimension, index, extent, element) =>
        this.run.observers.publish('hostSubscriptFault', dimension, index, extent, element),
      overrun: (pointer, size, object, extent) => {
        const address = Number(this.host.support.pointerValue(pointer));
        this.run.observers.publish('hostOverrun', { address, size }, { address: object, size: extent });
      },
      heapMisuse: (address, size) => this.run.observers.publish('hostHeapMisuse', { address, size }),
      originOfSite: (site) => {
        const { unset, statement } = this.host.shadowStack.site(site)!;
        const { file, line, column } = statement;
        return this.run.allocations.hostShadows.numberOfOwn({ ...unset!, at: { file, line, column } });
      },
      unwrittenUse: (address, size, number, isCopy) => {
        const origin = this.run.allocations.hostShadows.origins.get(number);
        this.run.observers.publish('hostUsedUnwritten', { address, size }, origin, isCopy !== 0);
      },
      shadowsExhausted: () => this.run.allocations.hostShadows.onExhausted?.(),
      workingFolder: (buffer, size) =>
        this.host.memory.bytes.set(utf8Bytes(`${this.workingFolder}\0`).subarray(0, size), buffer),
      note: (message) => this.run.output.note(text(message)),
      stackOverflow: (site) => this.stop(crashes.stackOverflow(this.host.shadowStack.site(site))),
      invalidFree: (pointer) => this.stop(crashes.invalidFree(this.run.allocations.find(pointer))),
      assertionFailed: (expression) =>
        this.stop({ code: 'assertion-failed', message: `the assertion '${text(expression)}' failed` }),
      uncaught: (type, what) => {
        const said = what ? text(what) : '';
        return this.stop({
          ...crashes.uncaughtException(text(type), said),
          ...this.run.observers.causeOfException(said),
        });
      },
      crash: (message) => this.stop({ code: 'crash', message: text(message) }),
      unsupported: (message) => this.stop({ code: 'unsupported', message: text(message) }),
    };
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
    this.run.findings.report('host stopped', () => ({ related: [], ...crash, ...location, severity: 'error' }));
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
