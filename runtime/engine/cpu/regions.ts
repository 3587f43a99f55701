import type { Variable } from '../../compiler/kernel/ir';
import { spaceNumber } from '../../compiler/kernel/leaves';
import type { Allocation } from '../../base/allocation';
import type { ByteRange } from '../../run/command';
import type { Run } from '../../run/run';
import { type ControlBlock, RECENT, REGION, REGION_BYTES, UNTRACED } from './control-block';
import { Event } from '../../run/kernel-events';
import { VARIABLE_GAP } from './checked-ir/placement';
import type { Layout, PlacedVariable } from './checked-ir/program';
import type { Windows } from './windows';

/** Where a program's work-items have their private memory in one launch. The shadows follow the frames. */
export interface Frames {
  readonly address: number;
  /** 0 where work-items run one after another to their ends, and so can share one frame. */
  readonly stride: number;
  readonly size: number;
}

export interface RegionPolicy {
  mayWrite(allocation: Allocation): boolean;
  /** Whether the command has said that it only reads it. */
  isReadOnly(allocation: Allocation): boolean;
  isTraced(allocation: Allocation): boolean;
  /** Called when the launch first reaches an allocation, before it touches it. */
  reached(allocation: Allocation): void;
}

/** The allocations that a launch has reached, and the records through which kernel code checks them. */
export class Regions {
  /** By the index that events use. */
  readonly allocations: Allocation[] = [];
  readonly variables = new Map<Allocation, Variable>();
  private readonly closures = new Set<Allocation>();
  private readonly indices = new Map<Allocation, number>();
  private readonly byRecord = new Map<number, Allocation | undefined>();
  private readonly records = new Map<Allocation, number>();
  /** Stored pointers whose address alone would lead to another allocation than the one that they came from. */
  private readonly strays = new Map<number, { pointer: number; record: number }>();
  /** The records with a window that their allocation alone does not tell. A stored pointer from one is a stray. */
  private readonly ambiguous = new Set<number>();
  private readonly placed = new Map<PlacedVariable, Allocation>();
  private readonly bound: { frames: Frames; variables: Allocation[] }[] = [];
  private readonly recentEntries = new Set<number>();
  private spareRecordsUsed = 0;

  constructor(
    private readonly run: Run,
    private readonly control: ControlBlock,
    private readonly policy: RegionPolicy,
    /** Records for allocations that are reached through stored pointers. Launches share them. */
    private readonly spareRecords: number[],
    private readonly windows: Windows,
  ) {}

  /** Fills in a program's records. Its closure must be in place. */
  bind(layout: Layout, frames: Frames): void {
    const variables = [...layout.variables.values()].map((placed) => {
      const { space, name, declaredAt } = placed.variable;
      const address = placed.address + (space === 'private' ? frames.address : 0);
      const allocation: Allocation = {
        id: this.run.allocations.nextId(),
        kind: placed.variable.perWorkItem ? 'temporary' : space,
        address,
        size: placed.size,
        stride: space === 'private' ? frames.stride : 0,
        shadow: space === 'private' ? address + frames.size : placed.shadow,
        name,
        createdAt: declaredAt,
        freed: false,
      };
      this.variables.set(allocation, placed.variable);
      if (placed === layout.closure) this.closures.add(allocation);
      this.placed.set(placed, allocation);
      this.describe(placed.region, allocation);
      return allocation;
    });
    this.bound.push({ frames, variables });
    for (const [offset, record] of layout.argumentRegions) {
      const allocation = this.run.allocations.find(this.control.read(layout.closure.address + offset));
      const window = this.windows.ofArgument(offset);
      if (allocation && window && !this.windows.ofAllocation(allocation)) this.ambiguous.add(record);
      this.describe(record, allocation, window);
    }
    this.countStrays();
  }

  allocationOf(record: number): Allocation | undefined {
    return this.byRecord.get(record);
  }

  /** The bytes that the first work-item may use. */
  boundsOf(record: number): ByteRange {
    return { address: this.control.read(record + REGION.base), size: this.control.read(record + REGION.size) };
  }

  hasShadow(record: number): boolean {
    return this.control.read(record + REGION.shadowMask) !== 0;
  }

  addressOf(placed: PlacedVariable, item: number): number {
    const { address, stride } = this.placed.get(placed)!;
    return address + item * stride;
  }

  /** The allocation at an address, which may be a variable of any work-item of the group. */
  find(address: number): Allocation | undefined {
    const allocation = this.run.allocations.find(address);
    if (allocation) return allocation;
    for (const { frames, variables } of this.bound) {
      const inFrames = frames.stride > 0 && address >= frames.address && address < frames.address + frames.size;
      const place = inFrames ? frames.address + ((address - frames.address) % frames.stride) : address;
      const variable = variables.find(
        (each) => place >= each.address && place < each.address + each.size + VARIABLE_GAP,
      );
      if (variable) return variable;
    }
    return undefined;
  }

  /** The closure is constant, but each work-item counts as having a copy of its own. */
  spaceOf(allocation: Allocation | undefined): number {
    return spaceNumber(allocation && this.closures.has(allocation) ? 'private' : allocation?.kind);
  }

  /** The record for a pointer that was loaded from `storedAt`. */
  recordFor(storedAt: number, pointer: number): number {
    const stray = this.strays.get(storedAt);
    if (stray?.pointer === pointer) return stray.record;
    const allocation = this.find(pointer);
    if (!allocation) return this.control.nowhere;
    if (!this.records.has(allocation)) {
      const spare = (this.spareRecords[this.spareRecordsUsed++] ??= this.control.reserve(REGION_BYTES));
      this.describe(spare, allocation, this.windows.ofAllocation(allocation));
    }
    const record = this.records.get(allocation)!;
    const entry = this.control.recentRecords + 4 * ((pointer >>> RECENT.shift) % RECENT.entries);
    this.recentEntries.add(entry);
    this.control.write(entry, record);
    return record;
  }

  keep(storedAt: number, pointer: number, record: number): void {
    if (this.find(pointer) === this.allocationOf(record) && !this.ambiguous.has(record)) this.strays.delete(storedAt);
    else this.strays.set(storedAt, { pointer, record });
    this.countStrays();
  }

  /** Leaves nothing in the control block that the next launch could take for its own. */
  release(): void {
    for (const entry of this.recentEntries) this.control.write(entry, this.control.nowhere);
    this.control.write(this.control.strays, 0);
  }

  reach(allocation: Allocation): number {
    if (!this.indices.has(allocation)) {
      this.indices.set(allocation, this.allocations.push(allocation) - 1);
      this.policy.reached(allocation);
    }
    return this.indices.get(allocation)!;
  }

  /** While this is not 0, kernel code tells of every pointer that it stores or loads. */
  private countStrays(): void {
    this.control.write(this.control.strays, this.strays.size + this.ambiguous.size);
  }

  private describe(record: number, allocation: Allocation | undefined, window?: ByteRange): void {
    const { control, policy } = this;
    this.byRecord.set(record, allocation);
    const usable = allocation && !allocation.freed ? allocation : undefined;
    const { address = 0, size = 0 } = (usable && (window ?? usable)) ?? {};
    if (allocation && !this.ambiguous.has(record)) this.records.set(allocation, record);
    const index = usable ? this.reach(usable) : 0;
    control.write(record + REGION.base, address);
    control.write(record + REGION.stride, usable?.stride ?? 0);
    control.write(record + REGION.size, size);
    control.write(
      record + REGION.writableSize,
      usable && policy.mayWrite(usable) && !policy.isReadOnly(usable) ? size : 0,
    );
    control.write(record + REGION.trace, usable && policy.isTraced(usable) ? index << Event.ItemBits : UNTRACED);
    const shadowDelta = usable?.shadow && !usable.uniformly ? usable.shadow - usable.address : 0;
    control.write(record + REGION.shadowDelta, shadowDelta);
    control.write(record + REGION.shadowMask, shadowDelta ? -1 : 0);
    control.write(record + REGION.space, this.spaceOf(allocation));
  }
}
