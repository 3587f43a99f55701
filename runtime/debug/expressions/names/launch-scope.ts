import type { SteppedLaunch, WorkItem } from '../../../engine/cpu/stepping';
import type { DeclaredVariable, Position } from '../../../compiler/kernel/ir';
import type { Launch } from '../../../compiler/kernel/launch';
import type { Run } from '../../../run/run';
import { callChain } from '../../places/positions';
import { mapOf } from '../../places/kernel-map';
import { Refusal } from '../../refusal';
import { isConst } from '../../values/builtin-types';
import type { DebugMemory, NamedValue } from '../../values/value';
import { WorkItemIds } from '../../places/work-item-ids';
import { type Declarations, declarationsAt } from './declarations';
import { type Layer, Scope, capturesOf, declarationsOf, frameLayers, frameVariables, globalsOf } from './scope';

/** The variable of that name in the function at `position`. */
export function variableAt(position: Position, name: string): DeclaredVariable | undefined {
  return position.call.variables.findLast(
    (each) =>
      each.name === name && (each.parameter || (position.scopes.includes(each.scope) && each.line <= position.line)),
  );
}

/** Whether each name there stands for the same place at each visit, as a reference or another object's `this` may not. */
function hasFixedVariables({ call }: Position): boolean {
  return call.variables.every(
    ({ name, type, indirect }) =>
      !indirect && !(type.kind === 'pointer' && (type.reference || (name === 'this' && call.caller))),
  );
}

function isConstant({ value: { type } }: NamedValue): boolean {
  return type.kind !== 'pointer' && isConst(type) && (type.kind !== 'record' || type.triviallyCopyable);
}

/** The memory and the names of one launch, which all its work-items share. */
export class LaunchScope {
  readonly launch: Launch;
  readonly memory: DebugMemory;
  private readonly lastScopes: ({ readonly position: Position; readonly scope: Scope } | undefined)[] = [];
  private captured?: NamedValue[];

  /** `write` is given what the user writes to memory that the kernel can reach. */
  constructor(
    private readonly run: Run,
    host: DebugMemory,
    private readonly stepped: SteppedLaunch,
    write: (address: number, bytes: Uint8Array) => void,
  ) {
    this.launch = stepped.view.launch;
    this.memory = {
      ...host,
      allocationAt: (address) => stepped.allocationAt(address),
      isUninitialized: (address, size) => stepped.isUninitialized(address, size),
      write: (address, bytes) => {
        const allocation = stepped.allocationAt(address);
        if (!allocation) return host.write(address, bytes);
        if (allocation.kind === 'constant' && !stepped.isChangeableCapture(address, bytes)) {
          throw new Refusal(
            "A kernel's constants, and the pointers and accessors that it captures, cannot be changed.",
          );
        }
        allocation.remote?.fetch(true);
        write(address, bytes);
      },
    };
  }

  /** Where the captures are, before any work-item starts and after it ends too. */
  get closureAddress(): number {
    return this.stepped.closureAddress;
  }

  /** The captures' bytes, with what the user has changed. */
  get closure(): Uint8Array {
    return this.memory.linear.bytes.slice(this.closureAddress, this.closureAddress + this.launch.closure.length);
  }

  /** The captures of the kernel's lambda, or the members of its function object. */
  readonly captures = (): NamedValue[] => {
    const object = this.launch.kernel.functionObject;
    if (!object) return [];
    const address = this.closureAddress + object.offset;
    return (this.captured ??= capturesOf(this.memory, { kind: 'stored', type: object.type, address }));
  };

  scopeOf(group: number, item: WorkItem, frame = 0): Scope {
    const declarations = this.declarationsAt(callChain(item.position).at(-1 - frame));
    const layers = [...frameLayers(this.memory, () => item.stack()[frame]), ...this.outerLayers(declarations)];
    return new Scope(this.memory, layers, declarations, new WorkItemIds(this.launch, group, item.index));
  }

  /** The same for the top frame, but kept while it holds, since a condition in a loop is tested over and over. */
  topScopeOf(group: number, item: WorkItem): Scope {
    const { position, index } = item;
    const last = this.lastScopes.at(index);
    if (last && last.position === position && last.scope.workItem!.group === group) return last.scope;
    const scope = this.scopeOf(group, item);
    this.lastScopes[index] = position && hasFixedVariables(position) ? { position, scope } : undefined;
    return scope;
  }

  /** The names at `position` that are the same for all work-items. */
  sharedScopeAt(position: Position | undefined): Scope {
    const declarations = this.declarationsAt(position);
    return new Scope(this.memory, this.outerLayers(declarations), declarations);
  }

  /** A work-item that stands nowhere sees what the end of the kernel sees. */
  private declarationsAt(position = mapOf(this.launch.kernel).end): Declarations | undefined {
    return position && declarationsAt(position.call.module, position.scopes[0], position);
  }

  /** A kernel may use the constants around it without capturing them. */
  private outerLayers(declarations: Declarations | undefined): Layer[] {
    const { memory, run } = this;
    const onDevice = declarations?.deviceConstants() ?? [];
    const isShared = (host: NamedValue): boolean =>
      isConstant(host) && !onDevice.some(({ name }) => name === host.name);
    const around = (): NamedValue[] =>
      run.host
        .stack()
        .filter((frame) => frame.scope && declarations?.isWithin(declarationsOf(frame)!))
        .flatMap((frame) => frameVariables(memory, frame))
        .filter(isShared);
    const globals = (): NamedValue[] => [
      ...globalsOf(run, memory, declarations).filter(isShared),
      ...onDevice.flatMap(({ name, value }) => (value ? { name, value } : [])),
    ];
    return [() => declarations?.nearbyConstants() ?? [], this.captures, around, globals];
  }
}
