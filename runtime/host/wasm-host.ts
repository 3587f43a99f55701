import { LinearMemory } from '../memory/linear-memory';
import type { SourceLocation } from '../source-location';
import type { StackFrame, Statement } from '../stack-frame';
import { functionAt } from './exceptions';
import type { GlobalVariable, HeapBlock, HostProcess } from './host-process';
import {
  ADDRESS_SPACE,
  POLL_COUNTDOWN,
  siteId,
  staticsSymbol,
  STOP_TABLE,
  STOP_TABLE_SIZE,
  type SupportExports,
} from './layout';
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
  /** The statements that `stopAt` has chosen, by their sites' ids. */
  readonly stops = new Map<number, Statement>();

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

  misusedBlock(address: number, size: number): HeapBlock | undefined {
    const block = this.support.misusedBlock(address, size) >>> 0;
    if (block === 0) return undefined;
    const { view } = this.memory;
    const freedAt = view.getUint8(block + 8) ? this.locationOfSite(view.getUint32(block + 12, true)) : undefined;
    return { address: view.getUint32(block, true), size: view.getUint32(block + 4, true), freedAt };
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
    return this.locationOfSite(this.support.currentSite());
  }

  globals(): GlobalVariable[] {
    return this.shadowStack.globals();
  }

  watch(address: number, size: number): () => void {
    return this.watches.watch(address, size);
  }

  stopAt(wanted: (statement: Statement) => boolean): void {
    const table = this.memory.bytes.subarray(STOP_TABLE, STOP_TABLE + STOP_TABLE_SIZE).fill(0);
    this.stops.clear();
    this.program.units.forEach(({ sites }, unit) => {
      sites.forEach(({ entry, statement }, index) => {
        if (entry || !wanted(statement)) return;
        const id = siteId(unit, index);
        this.stops.set(id, statement);
        table[id % STOP_TABLE_SIZE] = 1;
      });
    });
  }

  /** Makes the program poll at its next loop or call. */
  pollSoon(): void {
    this.memory.view.setInt32(POLL_COUNTDOWN, 0, true);
  }

  private locationOfSite(id: number): SourceLocation {
    const site = this.shadowStack.site(id);
    return site ? locationOf(site) : { file: this.program.mainFile, line: 1, column: 1 };
  }
}
