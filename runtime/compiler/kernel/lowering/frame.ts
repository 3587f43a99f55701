import type { DebugVariable } from '../../llvm/debug-info';
import type { LlvmInstruction } from '../../llvm/instructions';
import type { LlvmFunction } from '../../llvm/module';
import type { ElementPointer, Operand } from '../../llvm/operands';
import type { SourceType } from '../../llvm/source-type';
import type { LlvmType } from '../../llvm/types';
import type { InlinedCall, Position, Value, Variable } from '../ir';
import { constantOffset, isLeaf, numberOf } from '../leaves';
import { nanConstant } from '../not-a-number';
import { wrap } from '../operators';
import { lowerCast } from './arithmetic';
import { withBitFieldsSplit } from './bit-field-layouts';
import type { Lowering } from './lowering';
import { OddIntegers } from './odd-integers';
import { type Outline, outlineOf } from './outline';
import { unsupported, valueType } from './rejection';

/** One inlined call: what each of the function's names stands for, and where its variables live. */
export class Frame {
  readonly outline: Outline;
  readonly values = new Map<string, Value | Value[]>();
  /** The content of each `alloca` that is written once. */
  readonly forwarded = new Map<string, Value | undefined>();
  private odd?: OddIntegers;
  private readonly callSite?: Position;
  private readonly call?: InlinedCall;
  private readonly positions = new Map<number, Position>();
  /** Clang destroys a block's variables, and returns one, at positions outside the block. */
  private readonly tidying = new Set<Position>();
  /** How many array subscripts led to each pointer, to tell `a[i][j]`'s dimensions apart. */
  private readonly depths = new Map<string, number>();

  constructor(
    private readonly lowering: Lowering,
    readonly definition: LlvmFunction,
    operands: readonly Value[],
  ) {
    const { builder } = lowering;
    const { name, location } = (this.outline = outlineOf(definition));
    this.callSite = builder.position;
    if (location) {
      this.call = { name, caller: this.callSite, module: definition.module, variables: [] };
      if (!this.callSite) lowering.outermostCalls.push({ definition, location, object: operands[0] });
      builder.position = this.start;
    }
    definition.parameters.forEach(({ name: parameter, byValue }, index) => {
      if (!byValue) return void this.values.set(parameter, operands[index]);
      const copy = [
        this.addVariable(parameter, byValue, byValue.alignment),
        operands[index],
        builder.leaves.i32(byValue.size),
      ];
      if (this.callSite) this.tidying.add(this.callSite);
      builder.add({
        kind: 'copy',
        type: 'void',
        operands: copy,
        position: this.callSite,
        alignment: byValue.alignment,
      });
    });
  }

  get oddIntegers(): OddIntegers {
    return (this.odd ??= new OddIntegers(this.lowering.builder, this.definition.module, (each) => this.value(each)));
  }

  /** Makes what is built next serve the line of `instruction`. One without a line keeps the position before it. */
  moveTo({ location: id }: LlvmInstruction): void {
    if (!this.call || id === undefined) return;
    const location = this.definition.module.debugInfo.userLocation(id);
    if (!location) return;
    if (!this.positions.has(id)) this.positions.set(id, { ...location, call: this.call });
    this.lowering.builder.position = this.positions.get(id);
  }

  /** Says that the present position may use this call's variables, whichever block they are from. */
  markTidying(): void {
    const { position } = this.lowering.builder;
    if (this.call && position) this.tidying.add(position);
  }

  /** The text of the present line, if that is this function's own. */
  get line(): string | undefined {
    const { position } = this.lowering.builder;
    return this.call && position && this.definition.module.sources.linesOf(position.file)[position.line - 1];
  }

  /** Whether the source has this keyword at the present position. */
  isAt(keyword: string): boolean {
    return /^\w*/.exec(this.line?.slice(this.lowering.builder.position!.column - 1) ?? '')![0] === keyword;
  }

  /** The function's own line. */
  get start(): Position | undefined {
    return this.call && { ...this.outline.location!, call: this.call, scopes: [this.definition.subprogram!] };
  }

  leave(): void {
    this.lowering.builder.position = this.callSite;
  }

  value(operand: Operand): Value {
    const { builder, constants } = this.lowering;
    if (operand.kind === 'local') {
      const value = this.values.get(operand.text);
      if (!value && operand.type.kind === 'integer') return this.oddIntegers.compute(operand);
      if (!value || Array.isArray(value)) throw unsupported(`passing the aggregate \`${operand.text}\` as a value`);
      const life = value.kind === 'address' ? value.variable.life : undefined;
      if (
        life &&
        life.call === this.call &&
        this.outline.variables.has(operand.text) &&
        !builder.position!.scopes.includes(life.scope)
      )
        this.markTidying();
      return value;
    }
    const type = valueType(operand.type);
    switch (operand.kind) {
      case 'integer':
        return builder.leaves.constant(type, wrap(operand.value, type));
      case 'float':
        if (Number.isNaN(operand.value)) return nanConstant(builder, BigInt(operand.text), type);
        return builder.leaves.constant(type, type === 'f32' ? Math.fround(operand.value) : operand.value);
      case 'zero':
        return builder.leaves.constant(type, 0);
      case 'undefined':
        return builder.leaves.undefined(type);
      case 'global': {
        const variable = constants.variable(this.definition.module, operand.text);
        return variable ? builder.leaves.address(variable) : builder.leaves.constant('ptr', 0);
      }
      case 'getelementptr':
        return this.elementPointer(operand);
      case 'cast':
        return lowerCast(builder, operand.opcode, this.value(operand.value), type);
      default:
        throw unsupported(`the constant \`${operand.text}\``);
    }
  }

  elementPointer({ source, base, indices }: ElementPointer, result = ''): Value {
    const { builder } = this.lowering;
    let pointer = this.value(base);
    let type: LlvmType = { kind: 'array', element: source, count: 0, size: 0, alignment: 1 };
    for (const operand of indices) {
      const index = builder.resize(this.value(operand), 'i64', true);
      if (type.kind === 'struct') {
        const { offset, type: field }: { offset: number; type: LlvmType } = type.fields[numberOf(index)!];
        [pointer, type] = [builder.offset(pointer, offset), field];
      } else if (type.kind === 'array' || type.kind === 'vector') {
        pointer = builder.offset(
          pointer,
          builder.compute('mul', [index, builder.leaves.constant('i64', type.element.size)]),
        );
        // Clang names the result of a subscript. An array of one element may be a struct's open end.
        if (type.count > 1 && result.startsWith('%arrayidx')) {
          const dimension = this.depths.get(base.text) ?? 0;
          this.depths.set(result, dimension + 1);
          pointer = this.lowering.subscript(
            'array',
            pointer,
            dimension,
            index,
            builder.leaves.constant('i64', type.count),
          );
        }
        type = type.element;
      }
    }
    return pointer;
  }

  allocate(name: string, type: LlvmType, alignment: number): void {
    const source = this.outline.variables.get(name);
    const shown = source !== undefined && this.lowering.form === 'debuggable';
    // The user may change a variable in the debugger, but not `this`.
    if (this.outline.writtenOnce.has(name) && (!shown || source.artificial)) this.forwarded.set(name, undefined);
    if (this.forwarded.has(name) && !shown) return;
    const address = this.addVariable(name, type, alignment);
    if (!source && address.kind === 'address') this.lowering.beginLife(address.variable);
  }

  declare({ address, variable: id, offset, indirect }: LlvmInstruction & { kind: 'declare' }): void {
    const pointer = this.values.get(address.text);
    const source =
      this.call && this.outline.variables.has(address.text) && this.definition.module.debugInfo.variable(id);
    if (!source || !pointer || Array.isArray(pointer)) return;
    const { base, offset: start } = constantOffset(pointer);
    if (base.kind !== 'address') return;
    const storage = base.variable;
    const fresh =
      storage.declaredAt === this.outline.variables.get(address.text)!.declaredAt && storage.name === source.name;
    if (fresh && !source.parameter && !indirect) this.lowering.beginLife(storage);
    if (this.lowering.form !== 'debuggable') return;
    this.lowering.pinned.add(storage);
    const { name, type, parameter, scope, line } = source;
    this.call.variables.push({ name, type, parameter, scope, line, storage, offset: start + offset, indirect });
  }

  /** Lets a value take the name of the variable that it is stored in. */
  nameAfter(slot: string, value: Value): void {
    const source = this.outline.variables.get(slot);
    if (source && !source.artificial && (!isLeaf(value) || value.kind === 'query')) value.name ??= source.name;
  }

  /** A temporary counts as lasting until its function returns. */
  private scopeOf(source: DebugVariable | undefined): number {
    const isInBlock = source && this.definition.module.debugInfo.node(source.scope)?.kind === 'DILexicalBlock';
    return isInBlock ? source.scope : this.definition.subprogram!;
  }

  private addVariable(name: string, type: LlvmType, alignment: number): Value {
    const source: DebugVariable | undefined = this.outline.variables.get(name);
    const shared = this.lowering.inGroupScope && source !== undefined && !isPerWorkItem(source.type);
    const variable: Variable = {
      space: shared ? 'local' : 'private',
      size: type.size,
      alignment: Math.max(alignment, type.alignment),
      name: source?.name,
      type: source?.type,
      declaredAt: source?.declaredAt,
      life: this.call && { call: this.call, scope: this.scopeOf(source), tidying: this.tidying },
    };
    const checked = this.lowering.form !== 'optimised';
    this.lowering.layouts.set(variable, checked ? withBitFieldsSplit(type, this.definition.module) : type);
    const address = this.lowering.builder.leaves.address(variable);
    this.values.set(name, address);
    return address;
  }
}

/** A closure may refer to `private_memory`, so each work-item needs its own too. So it is with temporaries. */
function isPerWorkItem(type: SourceType): boolean {
  if (type.kind === 'array') return isPerWorkItem(type.element);
  if (type.kind === 'pointer') return type.target.kind === 'record' && isPerWorkItem(type.target);
  return type.kind === 'record' && (type.lambda || type.template === 'sycl::private_memory');
}
