import { addressAt, referencesIn, sourceNameOf, type Step } from '../../compiler/abi/closure';
import { accessorLayout } from '../../compiler/abi/sycl-classes';
import type { Launch } from '../../compiler/kernel/launch';
import type { Allocation } from '../../base/allocation';
import type { Run } from '../../run/run';
import type { Action, ByteRange, Reduction } from '../../run/command';
import type { Scheduler } from '../scheduler/scheduler';
import type { BufferAccess } from '../scheduler/buffer';
import type { Queue, Task } from '../scheduler/task';
import type { SourceLocation } from '../../base/source-location';
import { reserveAccess, toBufferAccess, type AccessRequest } from './buffer-access';
import { TargetDevice } from './device-target';
import { SpecializationConstants } from './specialization-constants';
import { SyclError } from './sycl-error';

const PLACEHOLDER_HINT =
  'An accessor that is made without a handler is only a placeholder. Give it the handler after the buffer: `accessor{buffer, cgh}`.';
const FOREIGN_ACCESSOR_HINT = 'Each command group needs accessors of its own. Make one here: `accessor{buffer, cgh}`.';

/** An empty optional or variant holds garbage where an accessor would be. */
function mayBeEmpty({ from }: Step): boolean {
  return from.kind === 'record' && (from.template === 'std::optional' || from.template === 'std::variant');
}

/** What a `sycl::handler` collects, until it is submitted as one command or discarded. */
export class CommandGroup {
  readonly events: Task[] = [];
  readonly reductions: Reduction[] = [];
  readonly constants = new SpecializationConstants();
  /** The kernels of the bundle that `use_kernel_bundle` named. */
  bundle?: ReadonlySet<number>;

  readonly device: TargetDevice;

  private readonly submittedAt: SourceLocation;
  private requirements: BufferAccess[] = [];
  private readonly launches: Launch[] = [];
  /** Every launch shares this, and submission fills it in. */
  private readonly readOnly: Allocation[] = [];
  private readonly allocations: Allocation[] = [];
  private readonly disposers: (() => void)[] = [];
  private command?: { readonly label: string; readonly action?: Action };
  private localBytes = 0;

  constructor(
    private readonly run: Run,
    private readonly queue: Queue,
    private readonly context: number,
    private readonly placeholders: WeakMap<Allocation, SourceLocation>,
  ) {
    this.submittedAt = run.host.location();
    this.device = new TargetDevice(run, queue.venue?.device ?? 0);
  }

  require(request: AccessRequest): void {
    const { window, boundContext } = request.view;
    if (boundContext !== undefined && boundContext !== this.context) {
      throw new SyclError('invalid', 'the buffer has the context_bound property, and the queue has another context');
    }
    if (request.place === 'device') this.device.checkBuffer({ start: window.start, size: window.end - window.start });
    const access = toBufferAccess(request, this.run.host.location());
    const fields = ['buffer', 'window', 'offset', 'size', 'reads', 'writes', 'place'] as const;
    const same = (other: BufferAccess): boolean => fields.every((field) => other[field] === access[field]);
    if (!this.requirements.some(same)) this.requirements.push(access);
  }

  /** Memory that is freed when the command completes. */
  allocate(kind: 'local' | 'temporary', size: number, alignment: number): Allocation {
    if (kind === 'local') this.device.checkLocalMemory((this.localBytes += size));
    const request = { kind, size, alignment, createdAt: this.run.host.location(), shadowed: kind === 'local' };
    const allocation = this.run.allocations.allocate(request);
    if (!allocation) throw new SyclError('memory_allocation', `there is no memory left for ${size} bytes`);
    this.allocations.push(allocation);
    return allocation;
  }

  /** `dispose` runs when the command has completed, or when the group is discarded. */
  keepAlive(dispose: () => void): void {
    this.disposers.push(dispose);
  }

  addLaunch(launch: Omit<Launch, 'readOnly'>, followUp: boolean): void {
    const { kernel, kind, globalRange, localRange, globalOffset, subGroupSize, order, residentGroups, closure } =
      launch;
    if (!followUp) {
      if (this.bundle?.has(kernel.id) === false) {
        throw new SyclError('kernel_not_supported', `the kernel bundle in use does not contain kernel ${kernel.name}`);
      }
      this.setCommand(kernel.name);
    }
    // Spreading `launch` would take a tenth of a small command's time.
    const { readOnly } = this;
    this.launches.push({
      kernel,
      kind,
      globalRange,
      localRange,
      globalOffset,
      subGroupSize,
      order,
      residentGroups,
      closure,
      readOnly,
    });
    if (!followUp) this.run.observers.publish('kernelCaptured', this.launches[0]);
  }

  /** A kernel's action is left out, as it is complete only at submission. */
  setCommand(label: string, action?: Action): void {
    if (this.command) {
      const message = `a command group holds one command, but this one has both ${this.command.label} and ${label}; submit them separately`;
      throw new SyclError('runtime', message);
    }
    this.command = { label, action };
  }

  copy(label: string, sources: readonly ByteRange[], targets: readonly ByteRange[]): void {
    const total = (ranges: readonly ByteRange[]): number => ranges.reduce((sum, { size }) => sum + size, 0);
    let left = total(sources);
    if (left > total(targets)) {
      throw new SyclError('invalid', `the source has ${left} bytes, but the destination only ${total(targets)}`);
    }
    const written = targets.flatMap(({ address, size }) => {
      const used = Math.min(size, left);
      left -= used;
      return used > 0 ? [{ address, size: used }] : [];
    });
    this.setCommand(label, { kind: 'copy', sources: sources.filter(({ size }) => size > 0), targets: written });
  }

  updateHost(request: AccessRequest): void {
    this.setCommand('update_host', { kind: 'none' });
    const { buffer } = request.view;
    const place = buffer.ownedReadOnly ? 'host' : 'user';
    const onHost: AccessRequest = { ...request, reads: true, writes: false, noInit: false, place };
    reserveAccess(onHost);
    this.requirements = this.requirements.filter((access) => access.buffer !== buffer);
    this.require(onHost);
  }

  submit(scheduler: Scheduler): Task {
    const { requirements, events, submittedAt } = this;
    const label = this.command?.label ?? 'empty command group';
    let action = this.command?.action ?? this.kernelAction();
    if (action.kind === 'copy' && this.disposers.length > 0) action = { ...action, sharesOwnership: true };
    const task = scheduler.submit({ label, action, owner: this.queue, submittedAt, requirements, events });
    task.afterCompletion.push(() => this.release());
    return task;
  }

  release(): void {
    for (const allocation of this.allocations) this.run.allocations.free(allocation, this.submittedAt);
    for (const dispose of this.disposers) dispose();
  }

  private kernelAction(): Action {
    if (this.launches.length === 0) return { kind: 'none' };
    this.checkCapturedAccessors(this.launches[0]);
    this.constants.writeTable(this.run.host.memory);
    const onDevice = this.requirements.filter(({ place }) => place === 'device');
    for (const { buffer } of onDevice) {
      const isWritten = onDevice.some((access) => access.buffer === buffer && access.writes);
      if (!isWritten && !this.readOnly.includes(buffer.device!)) this.readOnly.push(buffer.device!);
    }
    return { kind: 'kernel', launches: this.launches, reductions: this.reductions };
  }

  private checkCapturedAccessors({ kernel, kind, closure }: Launch): void {
    if (!kernel.functionObject) return;
    for (const part of referencesIn(kernel.functionObject.type)) {
      const data = accessorLayout(part.type)?.data;
      if (!data || part.path.some(mayBeEmpty)) continue;
      const at = kernel.functionObject.offset + part.offset + data.offset;
      const allocation = this.run.allocations.find(addressAt(closure, at));
      const refuse = (problem: string, madeAt: SourceLocation | undefined, hint?: string): never => {
        const name = sourceNameOf(part);
        const related = madeAt ? [{ ...madeAt, message: `\`${name}\` is made here` }] : [];
        throw new SyclError('kernel_argument', `kernel ${kernel.name} captures '${name}', ${problem}`, {
          related,
          hint,
        });
      };
      if (allocation?.kind === 'buffer' && !this.requirements.some(({ buffer }) => buffer.device === allocation)) {
        const madeAt = this.placeholders.get(allocation);
        const problem = 'an accessor that is not bound to this command group; pass it to handler::require';
        refuse(problem, madeAt, madeAt ? PLACEHOLDER_HINT : FOREIGN_ACCESSOR_HINT);
      }
      if (allocation?.kind !== 'local') continue;
      if (!this.allocations.includes(allocation))
        refuse('a local accessor of another command group', allocation.createdAt);
      if (kind === 'single-task' || kind === 'range') {
        refuse('a local accessor, but has no work-groups; launch it over an nd_range', allocation.createdAt);
      }
    }
  }
}
