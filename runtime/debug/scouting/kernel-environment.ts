// The variables at one position, as compiled code finds them.
import type { Value as Ir, Position } from '../../compiler/kernel/ir';
import type { Leaves } from '../../compiler/kernel/leaves';
import type { Declarations } from '../expressions/names/declarations';
import { type LaunchScope, variableAt } from '../expressions/names/launch-scope';
import type { Scope } from '../expressions/names/scope';
import { addressOf, dereference, load, memberOf, objectAt, pointerOf } from '../expressions/objects';
import { NeedsPresent } from '../expressions/present';
import {
  ADDRESS,
  type Environment,
  type Node,
  type Stored,
  type Term,
  node,
  offsetBy,
  termOf,
} from '../expressions/tree';
import type { Value } from '../values/value';

function objectBehind(self: Stored | undefined): Stored | undefined {
  const pointer = self && pointerOf(self);
  return pointer ? dereference(pointer, 'this') : self;
}

export class KernelEnvironment implements Environment {
  readonly declarations?: Declarations;
  readonly dimensions: number;
  /** What each `variable` node stands for. */
  readonly addresses = new Map<Node, Ir>();
  private readonly shared: Scope;

  /** `embed` is told of each constant of the host's that becomes part of the code. */
  constructor(
    private readonly leaves: Leaves,
    private readonly scope: LaunchScope,
    private readonly position: Position,
    private readonly embed: (name: string, value: Value) => void,
  ) {
    this.shared = scope.sharedScopeAt(position);
    this.declarations = this.shared.declarations;
    this.dimensions = scope.launch.localRange.length;
  }

  /** In a lambda, `this` is the closure, which may have captured another `this` or a copy of `*this`. */
  variable(name: string): Term | undefined {
    const object = objectBehind(this.local('this'));
    const inLambda = object?.type.kind === 'record' && object.type.lambda;
    const outer = inLambda ? objectBehind(memberOf(object, 'this')) : undefined;
    if (name === 'this' && inLambda) {
      if (!outer) throw new NeedsPresent();
      return addressOf(outer);
    }
    const declared = variableAt(this.position, name);
    if (declared?.storage.hasOwnIds) return { kind: 'handle', type: declared.type };
    return (
      this.local(name) ?? (object && memberOf(object, name)) ?? (outer && memberOf(outer, name)) ?? this.common(name)
    );
  }

  private address(name: string, address: Ir): Node {
    const variable = node(ADDRESS, { op: 'variable', name });
    this.addresses.set(variable, address);
    return variable;
  }

  private local(name: string): Stored | undefined {
    const variable = variableAt(this.position, name);
    if (!variable) return undefined;
    const address = this.address(name, this.leaves.address(variable.storage));
    const start = variable.indirect ? load({ type: ADDRESS, address }) : address;
    return objectAt(variable.type, offsetBy(start, variable.offset));
  }

  /** A capture, or a constant of the host's. */
  private common(name: string): Term | undefined {
    const { scope, leaves } = this;
    const value = this.shared.lookUp(name);
    if (!value || (value.kind === 'number' && value.type.kind !== 'pointer')) return value && termOf(value);
    if (value.kind !== 'stored') throw new NeedsPresent();
    const { type, address } = value;
    const offset = address - scope.closureAddress;
    if (offset >= 0 && offset < scope.launch.closure.length) {
      return { ...value, address: offsetBy(this.address(name, leaves.closure), offset) };
    }
    if (scope.memory.allocationAt(address)) throw new NeedsPresent();
    this.embed(name, value);
    const data = scope.memory.linear.bytes.slice(address, address + type.size);
    const copy = leaves.address({ space: 'constant', size: type.size, alignment: 8, data });
    return { ...value, address: this.address(name, copy) };
  }
}
