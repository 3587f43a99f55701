import type { UnwrittenExports } from '../compiler/abi/host-layout';
import type { LlvmModule } from '../compiler/llvm/module';
import type { LinearMemory } from '../base/linear-memory';
import type { SourceLocation } from '../base/source-location';
import type { SourceVariable, StackFrame, Statement } from '../compiler/llvm/stack-frame';

export interface GlobalVariable extends SourceVariable {
  /** A translation unit that defines it. Others may have a `static` variable of the same name. */
  readonly module: LlvmModule;
}

export interface HeapBlock {
  readonly address: number;
  readonly size: number;
  readonly freedAt?: SourceLocation;
}

/** The user's host code, instrumented and running as WebAssembly on this thread. */
export interface HostProcess {
  readonly memory: LinearMemory;
  /** The program's own C maths library, so that host code and both CPU tiers round alike. */
  readonly libm: Readonly<Record<string, (...operands: number[]) => number>>;
  /** Use it through `AllocationTable.hostShadows`. */
  readonly support: UnwrittenExports;
  /** Takes memory from the program's heap. Returns 0 when there is none. */
  allocate(size: number, alignment: number): number;
  release(address: number): void;
  /** The block of the heap that these bytes lie just outside of, or the freed one that they lie in. */
  misusedBlock(address: number, size: number): HeapBlock | undefined;
  /** Calls a `void (*)(void *)` of the program, which must not throw. */
  call(functionPointer: number, argument: number): void;
  /** Writes out what the program's `stdout` has buffered, so that a kernel's output follows it. */
  flushOutput(): void;

  /** The user's frames, innermost first. */
  stack(): StackFrame[];
  /** The innermost line of the user's code that is running, or the last that ran. */
  location(): SourceLocation;
  /** The user's variables of static storage duration. */
  globals(): GlobalVariable[];

  /**
   * Publishes `hostAccess` when host code touches or frees these bytes, until the result is called.
   * Watches nest. They are coarse, so neighbouring bytes are published too.
   */
  watch(address: number, size: number): () => void;

  readonly statements: readonly Statement[];
  /** Publishes `hostStatement` before each statement that `wanted` accepts, and before no other. */
  stopAt(wanted: (statement: Statement) => boolean): void;
  /** The one that is running, or the last that ran. There is none while a function is being entered. */
  currentStatement(): Statement | undefined;
  /** How often the program has come to one of `statements`, heard or not. */
  visitsOf(statement: Statement): number;
}

export interface HostAccess {
  /** `free` is a heap block being freed, or stack variables whose function returns. */
  readonly kind: 'read' | 'write' | 'free';
  readonly address: number;
  readonly size: number;
}
