// What an engine can see a work-item do wrong. `observers/checks/faults/` has an explainer for each kind.
import type { Allocation } from '../base/allocation';
import type { SourceLocation } from '../base/source-location';
import { ARGUMENT_KINDS } from '../compiler/abi/enums';
import { ADDRESS_SPACE, NULL_GUARD } from '../compiler/abi/host-layout';
import type { AddressSpace, Position, Scalar } from '../compiler/kernel/ir';
import { passes, type ValueCheck } from '../compiler/kernel/value-checks';
import type { ByteRange } from './command';

/** Where an uninitialised value came from. */
export interface Provenance {
  /** Its first shadow byte, which tells if a shuffle has left it unspecified. */
  readonly shadow?: number;
  readonly readAt?: Position;
  readonly allocation?: Allocation;
  readonly address?: number;
  /** The source's name for a variable that never was in memory, such as `sum`, and where it is declared. */
  readonly variable?: { readonly name: string; readonly declaredAt?: SourceLocation };
}

/** The operands that a failed check passes on, by index. */
export interface Evidence {
  readonly item: number;
  readonly memorySize: number;
  readonly operands: readonly Scalar[];
  word(operand: number): number;
  wide(operand: number): bigint;
  /** The value of a pointer, as a signed number. */
  address(operand: number): number;
  text(operand: number): string;
  /** The allocation that a pointer came from. Host memory and null pointers have none. */
  region(operand: number): Allocation | undefined;
  /** The part of that allocation that it may reach. */
  bounds(operand: number): ByteRange;
  mayWrite(allocation: Allocation): boolean;
  /** Whether a pointer leads to where an earlier launch had its variables. */
  wasPrivate(operand: number): boolean;
  /** The allocation that a pointer is in. */
  pointee(operand: number): Allocation | undefined;
  provenance(operand: number): Provenance;
}

/** `read` is also given what was known when the check was compiled. It returns nothing for a false alarm. */
function row<Known, const Fault extends { readonly kind: string }>(
  launch: 'stops' | 'goes-on',
  read: (seen: Evidence, known: Known) => Fault | undefined,
): { readonly stops: boolean; readonly read: typeof read } {
  return { stops: launch === 'stops', read };
}

/** A row for each check that kernel code makes, named as its callout or its service is. */
export const FAULT_CHECKS = {
  'bad-access': row('stops', (seen, { write }: { write: boolean }) => {
    const [address, size, allocation] = [seen.address(0), seen.word(1), seen.region(2)];
    const kind = problemOf(seen, allocation, address, size);
    const window = allocation?.kind === 'buffer' && seen.bounds(2).size < allocation.size ? seen.bounds(2) : undefined;
    const owner = allocation && ownerOf(allocation, seen.address(3));
    const survivable = kind === 'read-only-accessor';
    const inescapable = kind === 'null' || address < 0 || address + size > seen.memorySize;
    return size > 0 ? { kind, allocation, window, owner, address, size, write, inescapable, survivable } : undefined;
  }),
  /** The variable's block or function has ended. */
  dangling: row('goes-on', (seen, { write }: { write: boolean }) => {
    return { kind: 'dangling', write, allocation: seen.region(0)! };
  }),
  /** `first` waits at this barrier too, but in another round of a loop. */
  'other-round': row('stops', (seen, { scope }: { scope: 'work-group' | 'sub-group' }) => {
    return { kind: 'other-round', scope, first: seen.word(0) };
  }),
  /** The variables that decide a loop's end, of which `names` has the named, repeat. It reads the operands' regions. */
  'endless-loop': row('stops', (seen, { names, withMemory }: { names: readonly string[]; withMemory?: true }) => {
    const reads = seen.operands.flatMap((_, index) => seen.region(index) ?? []);
    const mayChange = reads.length < seen.operands.length || reads.some((each) => seen.mayWrite(each));
    return mayChange ? undefined : { kind: 'endless-loop', names, reads, withMemory };
  }),
  subscript: row('stops', (seen, { of, dimension }: { of: 'accessor' | 'array'; dimension: number }) => {
    const [address, allocation, index, extent] = [seen.address(0), seen.region(1), seen.wide(2), Number(seen.wide(3))];
    return { kind: 'subscript', of, dimension, address, allocation, index, extent };
  }),
  /** Its position is where the value was used. */
  uninitialized: row('goes-on', (seen, { use }: { use: 'branch' | 'address' | 'computation' }) => {
    return { kind: 'uninitialized', use, ...seen.provenance(0) };
  }),
  /** The result is 0. */
  'division-by-zero': row('goes-on', () => ({ kind: 'division-by-zero' })),
  value: row('goes-on', ({ operands }, { check }: { check: ValueCheck }) => {
    return passes(check, operands) ? undefined : { kind: 'value', check, operands };
  }),
  /** An `atomic_ref` is on private memory, or not on the memory that it says. */
  'wrong-space': row('goes-on', (seen, { asserted }: { asserted: AddressSpace }) => {
    const allocation = seen.region(1);
    return allocation && { kind: 'wrong-space', asserted, address: seen.word(0), allocation };
  }),
  misaligned: row('goes-on', (seen, { alignment }: { alignment: number }) => {
    const [address, allocation] = [seen.address(0), seen.region(1)];
    if (!allocation || !isMisaligned(allocation, address, alignment)) return undefined;
    return { kind: 'misaligned', alignment, address, allocation };
  }),
  /** An argument of a group function is not the leader's, and must be. */
  non_uniform: row('goes-on', (seen) => {
    const type = ARGUMENT_KINDS[seen.word(2)];
    // On a GPU, one private variable has the same address in every work-item.
    if (type === 'pointer' && seen.pointee(3)?.kind === 'private') return undefined;
    const numbers = type === 'integer' ? { own: seen.wide(3), leaders: seen.wide(4) } : undefined;
    return { kind: 'non-uniform', called: seen.text(0), argument: seen.text(1), numbers };
  }),
  assert_fail: row('stops', (seen) => ({ kind: 'assertion', expression: seen.text(0) })),
  abort: row('stops', () => ({ kind: 'abort' })),
  unreachable: row('stops', (_, { ends }: { ends?: boolean }) => ({ kind: 'unreachable', ends })),
};

export type FaultCheck = keyof typeof FAULT_CHECKS;
type Reader<Check extends FaultCheck> = (typeof FAULT_CHECKS)[Check]['read'];

/** A check as it is compiled into a kernel. */
export type CompiledCheck = {
  [Check in FaultCheck]: { readonly kind: Check } & Parameters<Reader<Check>>[1];
}[FaultCheck];

export interface WaitingItems {
  readonly items: readonly number[];
  /** The barrier that they wait at; absent where they have finished. */
  readonly position?: Position;
  readonly scope?: 'work-group' | 'sub-group';
  /** The `return` that took the first of them past the others' barrier. */
  readonly returnedAt?: Position;
}

/** Why work-items that could go on are not run. */
export type Obstacle =
  | { readonly kind: 'residency'; readonly resident: number; readonly unstarted: number }
  | { readonly kind: 'lockstep' | 'serial-sub-groups'; readonly heldAt?: Position };

/** What the device finds with no check in the kernel's code. Each stops the launch. */
type DeviceFault =
  | { readonly kind: 'barrier-divergence'; readonly parties: readonly WaitingItems[] }
  /** Every unfinished work-item spins on an atomic that nothing will change. */
  | { readonly kind: 'livelock' }
  /** They spin, and those that might change the atomic are kept from running. */
  | { readonly kind: 'starved'; readonly by: Obstacle }
  /** An unchecked launch reached beyond the end of memory. Which work-item did, and where, is not known. */
  | { readonly kind: 'wild-access' };

export type KernelFault = (NonNullable<ReturnType<Reader<FaultCheck>>> | DeviceFault) & {
  readonly group: number;
  readonly item: number;
  readonly position?: Position;
  /** The launch could not go on even if the fault were tolerated. */
  readonly inescapable?: boolean;
  /** The launch goes on, although other faults of this check stop it. */
  readonly survivable?: boolean;
  /** It stands for so many repeats of a fault that has been published. */
  readonly times?: number;
};

export type FaultOf<Kind extends KernelFault['kind']> = KernelFault & { readonly kind: Kind };

/** A device's compiler aligns a kernel's own variables to suit their uses. A stray pointer is another fault. */
function isMisaligned(allocation: Allocation, address: number, alignment: number): boolean {
  if (allocation.freed || allocation.kind === 'private' || allocation.kind === 'constant') return false;
  const offset = address - allocation.address;
  return offset >= 0 && offset < allocation.size && offset % alignment !== 0;
}

export type AccessProblem =
  | 'out-of-bounds'
  | 'freed'
  | 'host-memory'
  | 'null'
  | 'read-only'
  | 'read-only-accessor'
  /** To another work-item's variable, or to one of an earlier launch. */
  | 'foreign-private'
  | 'former-private';

/** The work-item whose copy of a variable an address is in. */
function ownerOf({ address: start, size, stride }: Allocation, address: number): number | undefined {
  const offset = address - start;
  return stride > 0 && offset >= 0 && offset % stride < size ? Math.floor(offset / stride) : undefined;
}

function problemOf(seen: Evidence, allocation: Allocation | undefined, address: number, size: number): AccessProblem {
  if (address < 0 || address >= ADDRESS_SPACE) return 'out-of-bounds';
  if (!allocation) return address < NULL_GUARD ? 'null' : seen.wasPrivate(0) ? 'former-private' : 'host-memory';
  if (allocation.freed) return 'freed';
  if ((ownerOf(allocation, seen.address(3)) ?? seen.item) !== seen.item) return 'foreign-private';
  const bounds = seen.bounds(2);
  const offset = address - bounds.address - seen.item * allocation.stride;
  if (offset < 0 || offset + size > bounds.size) return 'out-of-bounds';
  return allocation.kind === 'buffer' ? 'read-only-accessor' : 'read-only';
}
