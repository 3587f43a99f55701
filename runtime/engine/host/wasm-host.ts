import { LinearMemory } from '../../base/linear-memory';
import type { SourceLocation } from '../../base/source-location';
import { HEAP_BLOCK } from '../../compiler/abi/structs';
import type { StackFrame, Statement } from '../../compiler/llvm/stack-frame';
import { functionAt } from './exceptions';
import type { GlobalVariable, HeapBlock, HostProcess } from '../../run/host-process';
import {
  ADDRESS_SPACE,
  POLL_COUNTDOWN,
  siteWordsSymbol,
  staticsSymbol,
  type SupportExports,
  VISIT,
  WANTED,
} from '../../compiler/abi/host-layout';
import { LIBM_NAMES } from '../../compiler/host/libm';
import { locationOf, ShadowStack } from './shadow-stack';
import type { UnitSites } from '../../compiler/host/sites';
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
  /** The address of each statement's word. */
  private readonly words = new Map<Statement, number>();

  constructor(
    { exports }: WebAssembly.Instance,
    private readonly program: HostProgram,
  ) {
    const { units } = program;
    this.support = exports as unknown as SupportExports;
    this.memory = new LinearMemory(this.support.memory);
    this.libm = Object.fromEntries(LIBM_NAMES.map((name) => [name, exports[name] as () => number]));
    const addressOf = (symbol: string): number => (exports[symbol] as WebAssembly.Global).value as number;
    units.forEach(({ sites }, unit) => {
      const start = addressOf(siteWordsSymbol(unit));
      sites.forEach(({ entry, statement }, index) => entry || this.words.set(statement, start + 4 * index));
    });
    this.statements = [...this.words.keys()];
    const staticTables = units.map((_, unit) => addressOf(staticsSymbol(unit)));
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
    const { start, size: extent, freed, freeingSite } = HEAP_BLOCK.read(this.memory.view, block);
    return { address: start, size: extent, freedAt: freed ? this.locationOfSite(freeingSite) : undefined };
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
    const { bytes } = this.memory;
    for (const [statement, word] of this.words)
      bytes[word] = wanted(statement) ? bytes[word] | WANTED : bytes[word] & ~WANTED;
  }

  currentStatement(): Statement | undefined {
    const site = this.shadowStack.site(this.support.currentSite());
    return site?.entry ? undefined : site?.statement;
  }

  visitsOf(statement: Statement): number {
    return Math.floor(this.memory.view.getUint32(this.words.get(statement)!, true) / VISIT);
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
