import type { SteppedLaunch, WorkItem } from '../cpu/stepping';
import type { Launch } from '../kernel/launch';
import type { Run } from '../run';
import { DerivedVariables } from './derived-variables';
import { Refusal } from './refusal';
import { Scope, capturesOf, frameLayers, frameVariables, hostMemory, variableValues } from './scope';
import { isConst, isNumeric } from './values/builtin-types';
import { isIndex } from './values/library-types';
import type { DebugMemory, NamedValue } from './values/value';
import { WorkItemIds } from './work-item-ids';

/** The memory and the names of one launch, which all its work-items share. */
export class LaunchScope {
  readonly launch: Launch;
  readonly memory: DebugMemory;
  private closure = 0;
  private derivations?: DerivedVariables;
  private shared?: { readonly captures: NamedValue[]; readonly constants: NamedValue[] };

  /** `write` is given what the user writes to memory that the kernel can reach. */
  constructor(
    private readonly run: Run,
    stepped: SteppedLaunch,
    write: (address: number, bytes: Uint8Array) => void,
  ) {
    this.launch = stepped.view.launch;
    const host = hostMemory(run);
    this.memory = {
      linear: run.host.memory,
      allocationAt: (address) => stepped.allocationAt(address),
      isUninitialized: (address, size) => stepped.isUninitialized(address, size),
      write: (address, bytes) => {
        const allocation = stepped.allocationAt(address);
        const inClosure = address >= this.closure && address < this.closure + this.launch.closure.length;
        if (inClosure || allocation?.kind === 'constant')
          throw new Refusal("A kernel's captures and constants are read-only.");
        if (!allocation) return host.write(address, bytes);
        allocation.remote?.fetch(true);
        write(address, bytes);
      },
    };
  }

  /** The captures of the kernel's lambda, or the members of its function object. */
  readonly captures = (): NamedValue[] => this.sharedNames().captures;

  /** A kernel may use the constants around it without capturing them. */
  readonly constants = (): NamedValue[] => this.sharedNames().constants;

  get derived(): DerivedVariables {
    return (this.derivations ??= new DerivedVariables(this.launch));
  }

  scopeOf(group: number, item: WorkItem, frame = 0): Scope {
    const layers = [...frameLayers(this.memory, () => item.stack()[frame]), this.captures, this.constants];
    return new Scope(this.memory, layers, new WorkItemIds(this.launch, group, item.index));
  }

  dispose(): void {
    if (this.closure) this.run.host.release(this.closure);
  }

  /** The captures are read from a copy, so that they are there before any work-item starts and after it ends. */
  private sharedNames(): { captures: NamedValue[]; constants: NamedValue[] } {
    if (this.shared) return this.shared;
    const { host } = this.run;
    const { closure, kernel } = this.launch;
    const object = kernel.functionObject;
    this.closure = host.allocate(closure.length + 1, 16);
    if (this.closure) host.memory.bytes.set(closure, this.closure);
    const captures =
      object && this.closure
        ? capturesOf(this.memory, { kind: 'stored', type: object.type, address: this.closure + object.offset })
        : [];
    const around = host.stack().flatMap((frame) => frameVariables(this.memory, frame));
    const constants = [...around, ...variableValues(this.memory, host.globals())].filter(({ value: { type } }) =>
      type.kind === 'array' ? isConst(type.element) : isConst(type) && (isNumeric(type) || isIndex(type)),
    );
    return (this.shared = { captures, constants });
  }
}
