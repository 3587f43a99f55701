// The values that a shader gets from outside: built-in ids, and the fields of its uniform buffer.
import type { Leaf, Value, ValueType } from '../../kernel/ir';
import type { Kernel } from '../../kernel/kernel';
import { closureField, holdsSigned } from '../analysis/closure-layout';
import { binary, type Expression, integer, named, type WgslType } from '../syntax/expression';
import { Names } from '../syntax/names';
import type { LaunchShape, Parameter, Shader } from '../shape';

export type BuiltIn = 'local_id' | 'local_index' | 'group_id' | 'global_id';

interface Field {
  readonly name: string;
  readonly type: string;
  readonly parameter: Parameter;
  readonly size: number;
}

export function heldAs(type: ValueType | 'void', signed: boolean): WgslType {
  if (type === 'i64' || type === 'f64') return 'vec2u';
  if (type === 'i32' && signed) return 'i32';
  return type === 'i1' ? 'bool' : type === 'f32' ? 'f32' : 'u32';
}

export class Inputs {
  readonly builtIns = new Set<BuiltIn>();
  private readonly names = new Names();
  private readonly fields = new Map<string, Field>();
  private readonly globalIds: Value[] = [];
  /** Leaves that the kernel IR has no kind for. */
  private readonly added = new Map<Value, { spell(): Expression; readonly varies: boolean }>();

  constructor(
    private readonly kernel: Kernel,
    private readonly shape: LaunchShape,
  ) {}

  /** A leaf for an unsigned word of the uniform buffer. It takes room there only if the shader reads it. */
  parameter(parameter: Parameter, name: string): Value {
    return this.add(() => named(this.field(parameter, name, 'u32', 4), 'u32'), false);
  }

  globalId(dimension: number): Value {
    return (this.globalIds[dimension] ??= this.add(() => this.component('global_id', dimension), true));
  }

  /** The dimension whose global id this is, or -1. */
  dimensionOf(leaf: Value): number {
    return this.globalIds.indexOf(leaf);
  }

  nameOf(offset: number): string | undefined {
    return closureField(this.kernel, offset)?.name;
  }

  variesAmongWorkItems(value: Value): boolean {
    if (value.kind === 'query') return value.query === 'local-id' || value.query === 'local-linear-id';
    return this.added.get(value)?.varies ?? false;
  }

  isSigned(value: Value): boolean {
    if (value.kind !== 'argument' || value.type !== 'i32' || this.added.has(value)) return false;
    return holdsSigned(closureField(this.kernel, value.offset)?.type);
  }

  spell(leaf: Leaf & { kind: 'argument' | 'query' }): Expression {
    const added = this.added.get(leaf);
    if (added) return added.spell();
    if (leaf.kind === 'argument') return this.argument(leaf);
    const { query, dimension } = leaf;
    if (query === 'local-id') return this.component('local_id', dimension);
    if (query === 'group-id') return this.component('group_id', dimension);
    if (query === 'local-linear-id') {
      this.builtIns.add('local_index');
      return named('local_index', 'u32');
    }
    const name = this.shape.localRange.length > 1 ? `${query}_${this.axis(dimension)}` : query;
    return named(this.field({ kind: 'query', query, dimension }, name, 'u32', 4), 'u32');
  }

  firstGroup(): string {
    return `${this.field({ kind: 'first-group' }, 'first_group', 'vec4u', 16)}.xyz`;
  }

  addZero(): void {
    const parameter = { kind: 'zero' } as const;
    this.fields.set(parameter.kind, { name: 'always_zero', type: 'u32', parameter, size: 4 });
  }

  /** The whole closure, in the rows of four words that a uniform array needs. */
  closure(): string {
    const rows = Math.ceil(this.shape.closureSize / 16);
    return this.field({ kind: 'closure' }, 'closure', `array<vec4u, ${rows}>`, 16 * rows);
  }

  /** Call this last. The widest fields come first, so that all are aligned. */
  layOut(): Pick<Shader, 'parameters' | 'parameterBytes'> & { declarations: string[] } {
    const fields = [...this.fields.values()].sort((a, b) => b.size - a.size);
    let end = 0;
    const parameters = fields.map(({ parameter, size }) => ({ parameter, at: (end += size) - size }));
    const members = fields.map(({ name, type }) => `  ${name}: ${type},`);
    const binding = '@group(0) @binding(0) var<uniform> args: Arguments;';
    return {
      parameters,
      parameterBytes: Math.max(1, Math.ceil(end / 16)) * 16,
      declarations: fields.length > 0 ? ['struct Arguments {', ...members, '}', '', binding] : [],
    };
  }

  private argument(leaf: Leaf & { kind: 'argument' }): Expression {
    const { offset } = leaf;
    const type = leaf.type as ValueType;
    const held = heldAs(type, this.isSigned(leaf));
    const stored = held === 'bool' ? 'u32' : held;
    const name = this.nameOf(offset) ?? `argument_${offset}`;
    const value = named(this.field({ kind: 'argument', offset, type }, name, stored, held === 'vec2u' ? 8 : 4), stored);
    return held === 'bool' ? binary(value, '!=', integer(0)) : value;
  }

  private add(spell: () => Expression, varies: boolean): Value {
    const leaf: Value = { kind: 'argument', type: 'i32', operands: [], offset: -1 - this.added.size };
    this.added.set(leaf, { spell, varies });
    return leaf;
  }

  private axis(dimension: number): string {
    return 'xyz'[this.shape.localRange.length - 1 - dimension];
  }

  private component(builtIn: BuiltIn, dimension: number): Expression {
    this.builtIns.add(builtIn);
    return named(`${builtIn}.${this.axis(dimension)}`, 'u32');
  }

  private field(parameter: Parameter, name: string, type: string, size: number): string {
    const key = JSON.stringify(parameter);
    if (!this.fields.has(key)) this.fields.set(key, { name: this.names.fresh(name), type, parameter, size });
    return `args.${this.fields.get(key)!.name}`;
  }
}
