import { LinearMemory } from '../memory/linear-memory';
import type { SourceLocation } from '../source-location';
import type { SourceVariable, StackFrame, Statement } from '../stack-frame';
import { functionAt } from './exceptions';
import type { HostProcess } from './host-process';
import { ADDRESS_SPACE, staticsSymbol, type SupportExports } from './layout';
import { LIBM_NAMES } from './libm';
import { locationOf, ShadowStack } from './shadow-stack';
import type { UnitSites } from './sites';
import { WatchTable } from './watch-table';

export interface HostProgram {
  readonly wasm: Uint8Array;
  readonly units: readonly UnitSites[];
  /** The first source file, which is blamed when no line of the user's is known. */
  readonly mainFile: string;
}

/** An instance of the linked program, as the rest of the runtime sees it. */
export class WasmHost implements HostProcess {
  readonly support: SupportExports;
  readonly memory: LinearMemory;
  readonly libm: HostProcess['libm'];
  readonly statements: readonly Statement[];
  readonly shadowStack: ShadowStack;
  readonly watches: WatchTable;
  private readonly stopTables: number[] = [];

  constructor(
    { exports }: WebAssembly.Instance,
    private readonly program: HostProgram,
  ) {
    const { units } = program;
    this.support = exports as unknown as SupportExports;
    this.memory = new LinearMemory(this.support.memory);
    this.libm = Object.fromEntries(LIBM_NAMES.map((name) => [name, exports[name] as () => number]));
    this.statements = units.flatMap(({ sites }) => sites.filter((site) => !site.entry).map((site) => site.statement));
    const staticTables = units.map((_, unit) => (exports[staticsSymbol(unit)] as WebAssembly.Global).value as number);
    this.shadowStack = new ShadowStack(this.memory, units, staticTables);
    this.watches = new WatchTable(this.memory);
  }

  allocate(size: number, alignment: number): number {
    const fits = size < ADDRESS_SPACE && alignment < ADDRESS_SPACE;
    return fits ? this.support.allocate(size, alignment) >>> 0 : 0;
  }

  release(address: number): void {
    this.support.release(address);
  }

  call(functionPointer: number, argument: number): void {
    functionAt(this.support, functionPointer)(argument);
  }

  flushOutput(): void {
    this.support.flushOutput();
  }

  stack(): StackFrame[] {
    return this.shadowStack.framesFrom(this.support.innermostFrame() >>> 0);
  }

  location(): SourceLocation {
    const site = this.shadowStack.site(this.support.currentSite());
    return site ? locationOf(site) : { file: this.program.mainFile, line: 1, column: 1 };
  }

  globals(): SourceVariable[] {
    return this.shadowStack.globals();
  }

  watch(address: number, size: number): () => void {
    return this.watches.watch(address, size);
  }

  stopAt(wanted: (statement: Statement) => boolean): void {
    this.program.units.forEach(({ sites }, unit) => {
      const table = (this.stopTables[unit] ||= this.allocate(sites.length + 1, 16));
      if (table === 0) return;
      const stops = sites.map((site) => Number(!site.entry && wanted(site.statement)));
      this.memory.bytes.set(stops, table);
      this.support.setStops(unit, stops.includes(1) ? table : 0);
    });
  }
}
