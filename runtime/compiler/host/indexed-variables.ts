import type { LlvmInstruction } from '../llvm/instructions';
import type { LlvmModule } from '../llvm/module';
import type { Operand } from '../llvm/operands';

export interface IndexedVariable {
  /** In the IR. */
  readonly name: string;
  /** In bytes; for a variable-length array, those of one of its `count` elements. */
  readonly size: number;
  readonly count?: Operand;
}

/** The local or static variable that `pointer` was computed from by a subscript, if its size is known. */
export function indexedVariable(
  pointer: Operand,
  makers: ReadonlyMap<string | undefined, LlvmInstruction>,
  module: LlvmModule,
): IndexedVariable | undefined {
  let [base, indexed] = [pointer, false];
  for (;;) {
    const step = base.kind === 'getelementptr' ? base : makers.get(base.text);
    if (step?.kind !== 'getelementptr') break;
    indexed ||= step.source.kind !== 'struct' || step.indices.length === 1;
    base = step.base;
  }
  if (!indexed) return undefined;
  const slot = makers.get(base.text);
  if (slot?.kind === 'alloca') return { name: base.text, size: slot.type.size, count: slot.count };
  const variable = base.kind === 'global' ? module.global(base.text) : undefined;
  return variable?.initializer && { name: base.text, size: variable.type.size };
}
