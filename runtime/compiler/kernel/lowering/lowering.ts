import type { LlvmFunction } from '../../llvm/module';
import type { SourceType } from '../../llvm/source-type';
import type { LlvmType } from '../../llvm/types';
import type { SourceLocation } from '../../../base/source-location';
import { Builder } from '../builder';
import { newBlock } from '../control-flow';
import type { Block, KernelForm, Position, Value, Variable } from '../ir';
import { Leaves } from '../leaves';
import { Checking } from './checking';
import { Constants } from './constants';
import type { Symbols } from './symbols';

export type Mutable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** A function of the user's that library code calls directly: the kernel's body, or a reduction's operator. */
export interface OutermostCall {
  readonly definition: LlvmFunction;
  readonly location: SourceLocation;
  readonly object?: Value;
}

/** What is shared while one kernel is lowered to one form. */
export class Lowering {
  readonly entry: Block = newBlock();
  readonly builder: Builder;
  readonly constants: Constants;
  readonly checking: Checking;
  /** The functions that are being inlined, to catch recursion. */
  readonly active = new Set<LlvmFunction>();
  readonly outermostCalls: OutermostCall[] = [];
  /** Where each function is first called, by its symbol. */
  readonly calls = new Map<string, Position | undefined>();
  /** How each variable is laid out, which guides its splitting into scalars. */
  readonly layouts = new Map<Variable, LlvmType>();
  /** The variables that the debugger needs to find in memory. */
  readonly pinned = new Set<Variable>();
  /** In a hierarchical kernel: the barriers at which the scope changes, and whether work-group scope follows. */
  readonly scopeBoundaries = new Map<Value, boolean>();
  inGroupScope = false;
  /** How many of LLVM's instructions have been inlined. */
  size = 0;
  /** Where a group's leader shows the arguments that all must agree on. */
  readonly argumentScratch: Variable = { space: 'local', size: 8, alignment: 8, perWorkItem: true };
  private readonly scratchMemory: Mutable<Variable> = { space: 'local', size: 0, alignment: 16, perWorkItem: true };

  constructor(
    readonly symbols: Symbols,
    readonly form: KernelForm,
    /** The type of the closure, which is one of those in `sycl/detail/launch.hpp`. */
    readonly body: SourceType,
  ) {
    this.builder = new Builder(new Leaves(body.size, form !== 'optimised'), this.entry);
    this.constants = new Constants(symbols);
    this.checking = new Checking(this.builder);
  }

  scratch(bytes: number): Value {
    this.scratchMemory.size = Math.max(this.scratchMemory.size, bytes);
    return this.builder.leaves.address(this.scratchMemory);
  }

  subscript(of: 'accessor' | 'array', element: Value, dimension: number, index: Value, extent: Value): Value {
    if (this.form === 'optimised') return element;
    const { position } = this.builder;
    return this.builder.add({
      kind: 'subscript',
      type: 'ptr',
      operands: [element, index, extent],
      position,
      dimension,
      of,
    });
  }

  /** Marks that a variable holds nothing from here on, even if an earlier round of a loop wrote it. */
  beginLife(variable: Variable): void {
    const { leaves, position } = this.builder;
    const operands = [leaves.address(variable), leaves.undefined('i8'), leaves.i32(variable.size)];
    this.builder.add({ kind: 'fill', type: 'void', operands, position, alignment: variable.alignment });
  }
}
