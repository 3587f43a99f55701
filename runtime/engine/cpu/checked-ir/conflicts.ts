// Proves, before a launch runs, that some of its accesses cannot race. Most kernels then need no race check at all.
import { reversePostOrder } from '../../../base/graph';
import { FENCE_LOCAL, MEMORY_SCOPES } from '../../../compiler/kernel/ir';
import { groupRange, type Launch, product } from '../../../compiler/kernel/launch';
import type { Allocation } from '../../../base/allocation';
import type { Site } from '../../../run/kernel-events';
import { type Affine, type AffineForms, CONSTANT, GROUP_ID, LOCAL_ID } from './affine';
import { blocksOf, type CpuProgram, type Operand, type Operation, type ProgramBlock, recordOf } from './program';

const [WORK_GROUP, DEVICE] = [MEMORY_SCOPES.indexOf('work_group'), MEMORY_SCOPES.indexOf('device')];

/** An access that may be to shared memory. */
export interface Access {
  readonly site: number;
  readonly details: Site;
  readonly write: boolean;
  readonly address: Operand;
  readonly size: Operand;
  /** Its region record, unless that is known only at run time. */
  readonly record?: number;
}

export class Conflicts {
  readonly accesses: readonly Access[];
  /** The accesses that may come between one barrier that orders local memory and the next. */
  private readonly phases: readonly (readonly Access[])[];
  private readonly hasFences: boolean;

  constructor(program: CpuProgram) {
    const { points, sites, firstSite } = program;
    const found = new Map<Operation, Access>();
    for (const operation of blocksOf(program).flatMap((block) => block.operations)) {
      if (operation.kind !== 'guard' || operation.site === undefined) continue;
      const { site, write } = operation;
      const [address, size, region] = operation.operands;
      found.set(operation, { site, details: sites[site - firstSite], write, address, size, record: recordOf(region) });
    }
    this.accesses = [...found.values()];
    this.hasFences = sites.some(({ kind }) => kind === 'fence');

    const starts = points.filter(
      ({ kind, fence = 0 }) => kind === 'start' || (kind === 'work-group' && fence & FENCE_LOCAL),
    );
    const inPhase = ({ exit, successors }: ProgramBlock): ProgramBlock[] =>
      exit.kind === 'suspend' && starts.includes(points[exit.point]) ? [] : successors;
    this.phases = starts.map(({ block }) =>
      reversePostOrder(block, inPhase).flatMap(({ operations }) => operations.flatMap((each) => found.get(each) ?? [])),
    );
  }

  /** The accesses that neither race in this launch nor order others. */
  findHarmless(
    launch: Launch,
    forms: AffineForms,
    allocationOf: (record: number) => Allocation | undefined,
  ): Set<Access> {
    const harmless = new Set(this.accesses);
    if (product(launch.globalRange) === 1) return harmless;
    const judge = (accesses: readonly Access[], local: boolean): void => {
      const anywhere = accesses.filter(({ record }) => record === undefined);
      const byAllocation = new Map<Allocation, Access[]>();
      for (const access of accesses) {
        const allocation = access.record === undefined ? undefined : allocationOf(access.record);
        if (!allocation || (allocation.kind === 'local') !== local) continue;
        if (!byAllocation.has(allocation)) byAllocation.set(allocation, [...anywhere]);
        byAllocation.get(allocation)!.push(access);
      }
      const doubtful = [...byAllocation.values()].filter((rivals) => !this.agree(rivals, local, launch, forms));
      for (const access of [anywhere, ...doubtful].flat()) harmless.delete(access);
    };
    judge(this.accesses, false);
    for (const phase of this.phases) judge(phase, true);
    return harmless;
  }

  /** Whether accesses to one allocation all read, all are relaxed atomics, or keep to each work-item's own bytes. */
  private agree(accesses: readonly Access[], local: boolean, launch: Launch, forms: AffineForms): boolean {
    if (accesses.some(({ details }) => details.kind === 'atomic')) {
      const isInert = ({ details }: Access): boolean =>
        details.kind === 'atomic' && (details.relaxedWithin ?? -1) >= (local ? WORK_GROUP : DEVICE);
      return !this.hasFences && accesses.every(isInert);
    }
    if (!accesses.some(({ write }) => write)) return true;
    const first = forms.of(accesses[0].address);
    let [low, high] = [0, 0];
    for (const { address, size } of accesses) {
      const form = forms.of(address);
      if (!first || !form?.every((factor, at) => at === CONSTANT || factor === first[at])) return false;
      if (size.kind !== 'constant') return false;
      const start = (form[CONSTANT] - first[CONSTANT]) | 0;
      [low, high] = [Math.min(low, start), Math.max(high, start + (Number(size.value) >>> 0))];
    }
    return areApart(axesOf(first!, launch, local), high - low);
  }
}

/** An id that takes `extent` values, each `step` bytes from the last. */
interface Axis {
  readonly step: number;
  readonly extent: number;
}

function axesOf(form: Affine, launch: Launch, withinGroup: boolean): Axis[] {
  const groups = groupRange(launch);
  return launch.localRange.flatMap((extent, dimension): Axis[] => {
    const [step, groupStep] = [form[LOCAL_ID + dimension], form[GROUP_ID + dimension]];
    if (withinGroup) return [{ step, extent }];
    // The work-items that pad a plain range do not run the user's code.
    if (groupStep === step * extent) return [{ step, extent: launch.globalRange[dimension] }];
    return [
      { step, extent },
      { step: groupStep, extent: groups[dimension] },
    ];
  });
}

/** Whether `width` bytes at each point of a grid are clear of those at all the others. */
function areApart(axes: Axis[], width: number): boolean {
  let span = width;
  for (const { step, extent } of axes.sort((left, right) => Math.abs(left.step) - Math.abs(right.step))) {
    if (extent > 1 && Math.abs(step) < span) return false;
    span += Math.abs(step) * (extent - 1);
  }
  return span <= 2 ** 32;
}
