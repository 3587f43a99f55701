import { grouped } from '../../base/count-text';
import type { Aspect } from '../../compiler/abi/device-limits';
import type { Kernel } from '../../compiler/kernel/kernel';
import { type Launch, product } from '../../compiler/kernel/launch';
import { type Assumption, type DeviceModel, isOwnDevice, modelOf, residentGroups } from '../../run/device-models';
import type { Run } from '../../run/run';
import { launchOrder } from '../../run/schedules';
import { largeCaptures, unsupportedKernel, unsupportedShape } from './device-demands';
import { shapeLaunch } from './launch-shape';
import { SyclError } from './sycl-error';

export type LaunchShape = Pick<Launch, 'globalRange' | 'localRange' | 'subGroupSize' | 'order' | 'residentGroups'>;

/** One of the program's devices. It throws what SYCL prescribes for whatever is beyond its model. */
export class TargetDevice {
  readonly model: DeviceModel;

  constructor(
    private readonly run: Run,
    device: number,
  ) {
    this.model = modelOf(run.settings.like, device);
  }

  /** Checks the ranges of a launch, completes them, and says how the launch will be run. */
  shape(
    kernel: Kernel,
    kind: Launch['kind'],
    range: readonly number[],
    offset: readonly number[],
    given?: readonly number[],
  ): LaunchShape {
    const { model } = this;
    const { schedule, subGroupSize: forced } = this.run.settings;
    this.refuse('kernel_not_supported', unsupportedKernel(kernel, model));
    this.refuse('kernel_argument', largeCaptures(kernel, model));
    const { globalRange, localRange } = shapeLaunch(kernel, kind, range, offset, given, model.maxWorkGroupSize);
    const groups = globalRange.map((extent, dimension) => Math.ceil(extent / localRange[dimension]));
    if (kernel.location && (kind === 'nd-range' || kind === 'hierarchical'))
      this.refuse('nd_range', unsupportedShape(localRange, groups, model));
    const subGroupSize = kernel.requiredSubGroupSize ?? forced ?? model.subGroupSize;
    return {
      globalRange,
      localRange,
      subGroupSize,
      order: launchOrder(schedule, product(groups), product(localRange), model.progress),
      residentGroups: residentGroups(model, product(localRange), subGroupSize),
    };
  }

  /** For an accessor to the part of a buffer that starts at this byte. */
  checkBuffer({ start, size }: { readonly start: number; readonly size: number }): void {
    const { memBaseAddrAlign: alignment, title } = this.model;
    this.refuse('memory_allocation', this.largeAllocation(size));
    if (start % alignment === 0) return;
    const assumption = {
      assumes: `that a sub-buffer can start at byte ${grouped(start)}`,
      but: `${title} needs a multiple of ${alignment} bytes`,
      hint: 'Start it at a multiple of `info::device::mem_base_addr_align`, which counts bits, or use a ranged accessor.',
    };
    const message = `the sub-buffer starts at byte ${start}, which is not a multiple of the device's mem_base_addr_align of ${alignment} bytes`;
    this.refuse('invalid', assumption, message);
  }

  checkLocalMemory(bytes: number): void {
    const { localMemSize, title } = this.model;
    if (bytes <= localMemSize) return;
    const assumption = {
      assumes: `that a work-group can have ${grouped(bytes)} bytes of local memory`,
      but: `the \`local_mem_size\` of ${title} is ${grouped(localMemSize)}`,
      hint: 'Ask for `info::device::local_mem_size`, and make the tiles fit.',
    };
    const message = `the command group's local accessors need ${bytes} bytes, but the device's local_mem_size is ${localMemSize}`;
    this.refuse('memory_allocation', assumption, message);
  }

  checkAspect(aspect: Aspect): void {
    if (!this.model.lacks.includes(aspect)) return;
    this.refuse('feature_not_supported', {
      assumes: `that the device has \`aspect::${aspect}\``,
      but: `${this.model.title} does not`,
      hint: `Ask \`device::has(aspect::${aspect})\` first.`,
    });
  }

  /** USM that does not fit is null, and no exception. */
  canAllocate(size: number): boolean {
    const assumption = this.largeAllocation(size);
    if (!assumption) return true;
    this.run.output.note(`A USM allocation returns null: ${sentenceOf(assumption)}.`);
    this.run.observers.publish('deviceRefused', assumption, '');
    return false;
  }

  private largeAllocation(size: number): Assumption | undefined {
    const { maxMemAllocSize = Infinity, title } = this.model;
    if (size <= maxMemAllocSize) return undefined;
    return {
      assumes: `that it can allocate ${grouped(size)} bytes at once`,
      but: `the \`max_mem_alloc_size\` of ${title} is ${grouped(maxMemAllocSize)}`,
      hint: 'Ask for `info::device::max_mem_alloc_size`, and work on the data in parts.',
    };
  }

  private refuse(code: SyclError['code'], assumption: Assumption | undefined, message?: string): void {
    if (!assumption) return;
    const { at, hint } = assumption;
    const what = message ?? sentenceOf(assumption);
    if (!isOwnDevice(this.model)) this.run.observers.publish('deviceRefused', assumption, what);
    const related = at
      ? [{ file: at.file, line: at.line, column: at.column, message: 'the kernel needs it here' }]
      : [];
    throw new SyclError(code, what, { related, hint });
  }
}

/** Backticks mean nothing to a program that prints its exception. */
function sentenceOf({ assumes, but }: Assumption): string {
  return `the program assumes ${assumes}, but ${but}`.replaceAll('`', '');
}
