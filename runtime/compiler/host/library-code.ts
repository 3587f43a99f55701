// Nobody steps into a library function or looks at its variables, so these two cheap optimisations are safe there.
// Together they take most of the cost out of iterators, subscripts and the like, and leave less code to generate.
import type { LlvmInstruction } from '../llvm/instructions';
import type { LlvmFunction, LlvmModule } from '../llvm/module';
import type { Operand } from '../llvm/operands';
import { slotsWrittenOnce } from '../llvm/written-once';
import type { StackSlots } from './stack-slots';
import { isReplaceable } from './unwinding';

/** Above this many accesses, calls and branches, with those of what is inlined in it, a function stays a function. */
const MAX_INLINED_COST = 8;

export function isLibraryCode({ module, subprogram }: LlvmFunction): boolean {
  return !module.debugInfo.function(subprogram)?.location;
}

/** The slots whose loads can give way to their one value. */
export function constantSlots({ blocks }: LlvmFunction, slots: StackSlots): Map<string, Operand> {
  const isPlain = ({ kind, size }: Operand['type']): boolean =>
    kind === 'pointer' || (kind === 'float' && (size === 4 || size === 8)) || kind === 'integer';
  // `slots` also sees the instructions that the parser leaves as text, such as `va_arg`.
  return new Map([...slotsWrittenOnce(blocks)].filter(([slot, { type }]) => isPlain(type) && slots.isPrivate(slot)));
}

/** Chooses the library functions that are small enough to be inlined everywhere. */
export class Inlining {
  private readonly costs = new Map<string, number>();

  constructor(private readonly module: LlvmModule) {}

  wants(name: string): boolean {
    return this.costOf(name) <= MAX_INLINED_COST;
  }

  private costOf(name: string): number {
    if (!this.costs.has(name)) {
      // A recursive call finds this answer.
      this.costs.set(name, Infinity);
      const definition = this.module.functions.get(name);
      if (definition && isLibraryCode(definition) && !isReplaceable(definition)) {
        const instructions = definition.blocks.flatMap((block) => block.instructions);
        const slots = new Set(instructions.map((each) => each.kind === 'alloca' && each.result));
        this.costs.set(
          name,
          instructions.reduce((sum, each) => sum + this.costOfInstruction(each, slots), 0),
        );
      }
    }
    return this.costs.get(name)!;
  }

  private costOfInstruction(instruction: LlvmInstruction, slots: ReadonlySet<unknown>): number {
    switch (instruction.kind) {
      case 'alloca':
        // Its slots would enlarge each frame of a caller that may be recursive.
        return instruction.count ? Infinity : instruction.type.size >> 4;
      case 'load':
      case 'store':
        return Number(!slots.has(instruction.pointer.text));
      case 'call':
        return this.wants(instruction.callee.text) ? this.costOf(instruction.callee.text) : 2;
      case 'br':
        return instruction.condition ? 2 : 0;
      case 'switch':
        return instruction.targets.length;
      default:
        return 0;
    }
  }
}
