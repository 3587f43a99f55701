// A kernel as both CPU tiers run it: out of SSA form, with its checks spelled out. Because the checks are put in here,
// once, the tiers cannot disagree on them.
import { reversePostOrder } from '../../../base/graph';
import type { Position, Scalar, Service, ValueType, Variable } from '../../../compiler/kernel/ir';
import type { Launch } from '../../../compiler/kernel/launch';
import type { Operator } from '../../../compiler/kernel/operators';
import type { Statement } from '../../../compiler/llvm/stack-frame';
import type { Site } from '../../../run/kernel-events';
import type { CompiledCheck } from '../../../run/kernel-faults';

export interface Register {
  readonly kind: 'register';
  readonly type: ValueType;
  readonly index: number;
}

/** A value that the device puts in memory before a group starts: at `address`, or in a table of words there, plus `plus`. */
export interface Input {
  readonly kind: 'input';
  readonly type: ValueType;
  readonly address: number;
  readonly perItem: boolean;
  readonly plus: number;
}

export type Operand =
  Register | Input | { readonly kind: 'constant'; readonly type: ValueType; readonly value: Scalar };

/**
 * Each comment lists the operands. An address is an `i64` in a checked program, of which only a guard and a callout look
 * at the high half. `origins.ts` describes a value's shadow.
 */
export type Operation = {
  readonly operands: readonly Operand[];
  readonly result?: Register;
  readonly position?: Position;
} & (
  | { readonly kind: 'compute'; readonly operator: Operator }
  /** As in the kernel IR, with no checks. `move` copies its operand. */
  | { readonly kind: 'move' | 'select' | 'copy' | 'fill' }
  /** The address is the first operand plus `offset`, a sum that does not wrap. */
  | { readonly kind: 'load' | 'store'; readonly offset?: number }
  /**
   * address, size, region, the event's last word, the pointer from memory that led to the address or 0. Makes `callout`
   * if the access is out of bounds, else publishes it.
   */
  | { readonly kind: 'guard'; readonly write: boolean; readonly callout: number; readonly site?: number }
  /** the event's last word. For an event that is no access. */
  | { readonly kind: 'publish'; readonly site: number }
  /** address, region */
  | { readonly kind: 'load-shadow'; readonly size: number; readonly origin: number }
  /** address, size, region, shadow */
  | { readonly kind: 'store-shadow' }
  /** target, source, size, the target's region, the source's region */
  | { readonly kind: 'copy-shadow' }
  /** a condition, then the callout's own. It happens where the condition is not 0. */
  | { readonly kind: 'callout'; readonly callout: number; readonly tally?: number }
  /** address, size, region. For the debugger, after an access. */
  | { readonly kind: 'accessed'; readonly write: boolean }
  | { readonly kind: 'statement'; readonly statement: Statement }
);

/** The work-items that go round a loop together, because it has a barrier. */
export type Company = 'work-group' | 'sub-group' | undefined;

/** Something that kernel code leaves to the device. Each comment lists the operands. */
export type Callout = {
  readonly position?: Position;
  /** The address of an `i64`. While that is not 0, compiled code adds 1 to it in place of the callout. */
  readonly tally?: number;
} &
  /** those that its row reads */
  (
    | CompiledCheck
    /** address, size, shadow. For an uninitialised value that was just stored. */
    | { readonly kind: 'keep-origin' }
    /** where the pointer was stored or 0, the pointer. The result is its region. */
    | { readonly kind: 'find-region' }
    /** pointer. The result is that of a `space` instruction. */
    | { readonly kind: 'find-space' }
    /** where the pointer is stored, the pointer, its region */
    | { readonly kind: 'keep-region' }
    /** how often a loop's values have repeated, an address for each size, the values. The result: whether memory does too. */
    | { readonly kind: 'compare-memory'; readonly company: Company; readonly sizes: readonly number[] }
    | { readonly kind: 'service'; readonly service: Service }
  );

export type TypedCallout = Callout & { readonly types: readonly ValueType[] };

/** Where an uninitialised value came from: a load, or a variable that never was in memory. */
export interface Origin {
  readonly readAt?: Position;
  readonly variable?: Variable;
  readonly offset?: number;
}

export type Exit =
  | { readonly kind: 'jump' | 'return' }
  | { readonly kind: 'branch'; readonly condition: Operand; readonly rare?: boolean }
  | { readonly kind: 'suspend'; readonly point: number };

export interface ProgramBlock {
  readonly operations: Operation[];
  exit: Exit;
  /** For the head of a loop: the line that the loop is written on. */
  position?: Position;
  /** A `suspend`'s successor is where it resumes. */
  successors: ProgramBlock[];
}

/** Where a work-item starts or goes on. Index 0 is the start. */
export interface ResumePoint {
  /** A `turn` comes before each atomic, under a schedule in which work-items take turns. */
  readonly kind: 'start' | 'work-group' | 'sub-group' | 'spin' | 'turn';
  /** The turn's atomic is one that a loop around it may be waiting on. */
  readonly polls?: boolean;
  /** That loop may be getting somewhere even while its atomics change nothing. */
  readonly writesMemory?: boolean;
  readonly block: ProgramBlock;
  readonly position?: Position;
  /** A barrier's event. Its fence bits are in the control block where they are not given. */
  readonly site?: number;
  readonly fence?: number;
}

/** `address` is an offset into a work-item's frame for a private variable. */
export interface PlacedVariable {
  readonly variable: Variable;
  readonly address: number;
  readonly size: number;
  readonly shadow: number;
  readonly region: number;
}

export interface Layout {
  readonly closure: PlacedVariable;
  readonly variables: ReadonlyMap<Variable, PlacedVariable>;
  /** The region record for each pointer argument, by its offset in the closure. */
  readonly argumentRegions: ReadonlyMap<number, number>;
  readonly frameSize: number;
}

/** A `return` of the user's, and the barriers that a work-item misses by it. */
export interface EarlyReturn {
  readonly position: Position;
  readonly skips: readonly Position[];
}

export interface CpuProgram {
  /** By their numbers in the control block's table, less one. */
  readonly earlyReturns: readonly EarlyReturn[];
  /** Whether it uses the control block's records of arrivals. */
  readonly comparesRounds: boolean;
  readonly checked: boolean;
  readonly points: readonly ResumePoint[];
  readonly layout: Layout;
  readonly sites: readonly Site[];
  /** The number of the first of them. A launch may run two programs, whose sites share one table. */
  readonly firstSite: number;
  readonly callouts: readonly TypedCallout[];
  readonly origins: readonly Origin[];
  readonly registerCount: number;
  /** The callouts that a launch's arguments and ranges rule out. */
  needlessIn(launch: Launch): readonly number[];
}

export function blocksOf(program: CpuProgram): ProgramBlock[] {
  return reversePostOrder(program.points[0].block, (block) => block.successors);
}

/** The region record that an operand names, unless it is known only at run time. */
export function recordOf(region: Operand): number | undefined {
  return region.kind === 'constant' ? Number(region.value) >>> 0 : undefined;
}

export function operandsIn({ operations, exit }: ProgramBlock): Operand[] {
  return [...operations.flatMap(({ operands }) => operands), ...(exit.kind === 'branch' ? [exit.condition] : [])];
}
