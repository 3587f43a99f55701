// Copying an unwritten value is no mistake, and using it is. This tells the two apart.
import { type LlvmInstruction, operandsOf } from '../llvm/instructions';
import type { LlvmFunction, LlvmModule } from '../llvm/module';
import type { Operand } from '../llvm/operands';
import { isLibraryFunction } from './library-accesses';
import { isLibraryCode } from './library-code';
import type { StackSlots } from './stack-slots';
import type { Call } from './unwinding';

/** Whether the callee is the C or C++ library's, or our headers'. */
function callsLibrary({ callee: { text } }: Call, module: LlvmModule): boolean {
  const definition = module.functions.get(module.aliases.get(text) ?? text);
  if (definition) return isLibraryCode(definition);
  return module.declarations.has(text) && (isLibraryFunction(text) || /^@(llvm\.|_ZNK?4sycl|_Z[nd])/.test(text));
}

export class ValueUses {
  private readonly used = new Set<string | undefined>();
  private readonly masked = new Set<string | undefined>();
  /** The slots that are given a value which was not computed here. */
  private readonly holdsCopies = new Set<string | undefined>();
  private readonly boolBytes = new Map<string | undefined, Operand>();

  constructor(
    private readonly definition: LlvmFunction,
    private readonly slots: StackSlots,
  ) {
    const instructions = definition.blocks.flatMap((block) => block.instructions);
    const inLibrary = isLibraryCode(definition);
    // Going backwards meets a cast's users before the cast.
    for (const instruction of instructions.toReversed()) {
      const masks =
        instruction.kind === 'arithmetic' && (inLibrary ? /^(and|x?or)$/ : /^and$/).test(instruction.opcode);
      for (const { text, type } of this.operandsUsedBy(instruction))
        if (!inLibrary || type.kind !== 'pointer') (masks ? this.masked : this.used).add(text);
    }
    const computed = new Set(
      instructions.map(({ kind, result }) => (kind === 'arithmetic' || kind === 'cast') && result),
    );
    for (const each of instructions) {
      if (each.kind === 'cast' && each.result!.startsWith('%loadedv')) this.boolBytes.set(each.result, each.value);
      if (each.kind === 'store' && each.value.kind === 'local' && !computed.has(each.value.text))
        this.holdsCopies.add(slots.slotOf(each.pointer.text));
    }
  }

  /** A value is `masked` where some of its bits may rightly be unwritten, as those beside a bit-field may. */
  ofLoad({ result }: LlvmInstruction): 'used' | 'masked' | 'copied' {
    if (this.masked.has(result) || result!.startsWith('%bf.load')) return 'masked';
    return this.used.has(result) ? 'used' : 'copied';
  }

  /** The byte that a `bool` was loaded from, if this cast widens it again. To copy that instead keeps it unwritten. */
  byteCopiedBy({ result, value }: LlvmInstruction & { kind: 'cast' }): Operand | undefined {
    return result!.startsWith('%storedv') ? this.boolBytes.get(value.text) : undefined;
  }

  /** Whether an object that nothing can watch may hold the copy of an unwritten value. */
  mayHoldCopy(pointer: string): boolean {
    return !this.slots.isPrivate(pointer) || this.holdsCopies.has(this.slots.slotOf(pointer));
  }

  /** Whether it calls a function of the user's, and uses a result that may be such a copy. */
  usesResultOf(call: Call): boolean {
    const { type, result, callee } = call;
    const isNumber = (type.kind === 'integer' || type.kind === 'float') && (type.size === 4 || type.size === 8);
    if (!isNumber || !this.used.has(result) || callee.text.startsWith('@__')) return false;
    return !callsLibrary(call, this.definition.module);
  }

  private operandsUsedBy(instruction: LlvmInstruction): readonly Operand[] {
    switch (instruction.kind) {
      case 'cast':
        // A `bool` is narrowed and widened only to be copied.
        return this.used.has(instruction.result) || !/^(trunc|zext|bitcast)$/.test(instruction.opcode)
          ? [instruction.value]
          : [];
      case 'phi':
        return this.used.has(instruction.result) ? operandsOf(instruction) : [];
      case 'select':
        return instruction.operands.slice(0, 1);
      case 'load':
      case 'store':
        return [instruction.pointer];
      case 'call':
        return callsLibrary(instruction, this.definition.module) ? instruction.arguments : [];
      case 'arithmetic':
      case 'br':
      case 'switch':
      case 'getelementptr':
        return operandsOf(instruction);
      default:
        return [];
    }
  }
}
