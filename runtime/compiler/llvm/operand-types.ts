// The IR has no C++ types. This finds them again from the debug info, by following a pointer to where it came from.
import type { LlvmInstruction } from './instructions';
import type { LlvmModule } from './module';
import type { ElementPointer, Operand } from './operands';
import type { SourceType } from './source-type';
import type { LlvmType } from './types';

/** Some bytes into an object, or into an array of such. */
interface Place {
  readonly type: SourceType;
  readonly offset: number;
}

/** An index that is not a constant counts as 0, since all elements have one type. */
function offsetOf({ source, indices }: ElementPointer): number {
  let type: LlvmType = { kind: 'array', element: source, count: 0, size: 0, alignment: 1 };
  let offset = 0;
  for (const operand of indices) {
    const index = operand.kind === 'integer' ? Number(operand.value) : 0;
    if (type.kind === 'struct' && type.fields[index]) {
      offset += type.fields[index].offset;
      type = type.fields[index].type;
    } else if (type.kind === 'array') {
      type = type.element;
      offset += index * type.size;
    }
  }
  return offset;
}

/** Nothing where several members overlap, as in a union. */
function innermostAt({ type, offset }: Place): SourceType | undefined {
  if (type.kind === 'array') return innermostAt({ type: type.element, offset });
  const within = ((offset % type.size) + type.size) % type.size;
  if (type.kind !== 'record') return within === 0 ? type : undefined;
  const found = type.members
    .filter((member) => !member.bits && member.offset <= within && within < member.offset + member.type.size)
    .flatMap((member) => innermostAt({ type: member.type, offset: within - member.offset }) ?? []);
  return found.length === 1 ? found[0] : undefined;
}

export class OperandTypes {
  private readonly variables = new Map<string, number>();

  /** `makers` has each instruction of a function by its result. */
  constructor(
    private readonly module: LlvmModule,
    instructions: readonly LlvmInstruction[],
    private readonly makers: ReadonlyMap<string | undefined, LlvmInstruction>,
  ) {
    for (const each of instructions)
      if (each.kind === 'declare' && !each.indirect && each.offset === 0)
        this.variables.set(each.address.text, each.variable);
  }

  /** The number or pointer that `pointer` points at, where that is known. */
  at(pointer: Operand): SourceType | undefined {
    const place = this.placeOf(pointer);
    return place && innermostAt(place);
  }

  private placeOf(pointer: Operand): Place | undefined {
    const { module } = this;
    const variable = this.variables.get(pointer.text) ?? module.global(pointer.text)?.debugInfo;
    const declared = variable === undefined ? undefined : module.debugInfo.variable(variable)?.type;
    if (declared) return { type: declared, offset: 0 };
    const maker = pointer.kind === 'getelementptr' ? pointer : this.makers.get(pointer.text);
    if (maker?.kind === 'getelementptr') {
      const base = this.placeOf(maker.base);
      return base && { type: base.type, offset: base.offset + offsetOf(maker) };
    }
    const type =
      maker?.kind === 'load'
        ? this.at(maker.pointer)
        : maker?.kind === 'call'
          ? this.resultOf(maker.callee)
          : undefined;
    return type?.kind === 'pointer' ? { type: type.target, offset: 0 } : undefined;
  }

  private resultOf(callee: Operand): SourceType | undefined {
    const { functions, debugInfo } = this.module;
    const subprogram = functions.get(callee.text)?.subprogram;
    return subprogram === undefined
      ? undefined
      : debugInfo.types.of(debugInfo.node(subprogram)?.node('type')?.nodes('types')[0]);
  }
}
