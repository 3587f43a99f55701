import type { LlvmInstruction } from '../llvm/instructions';
import type { LlvmFunction } from '../llvm/module';

/** The names of locals and types in a line of IR. */
export function namesIn(line: string): string[] {
  return line.match(/%(?:"[^"]*"|[-\w.$]+)/g) ?? [];
}

/** Tells which of a function's stack slots no other code can know the address of. */
export class StackSlots {
  /** The slot that each pointer was computed from. */
  private readonly slots = new Map<string, string>();
  private readonly escaped = new Set<string | undefined>();

  /** The slots of one pointer that are never used as anything else. */
  private readonly pointerSlots = new Set<string>();

  /** `watched` are slots that the runtime knows of. */
  constructor(definition: LlvmFunction, watched: readonly string[] = []) {
    const passedOn = [...watched];
    for (const instruction of definition.blocks.flatMap((block) => block.instructions)) {
      this.noteType(instruction);
      if (instruction.kind === 'alloca') this.slots.set(instruction.result!, instruction.result!);
      else if (instruction.kind === 'store') passedOn.push(instruction.value.text);
      else if (instruction.kind === 'getelementptr' && this.slots.has(instruction.base.text)) {
        this.slots.set(instruction.result!, this.slots.get(instruction.base.text)!);
      } else if (instruction.kind !== 'load' && instruction.kind !== 'declare') {
        passedOn.push(...namesIn(definition.module.lines[instruction.line]));
      }
    }
    for (const name of passedOn) this.escaped.add(this.slots.get(name));
  }

  slotOf(pointer: string): string | undefined {
    return this.slots.get(pointer);
  }

  isSlot(pointer: string): boolean {
    return this.slots.has(pointer);
  }

  isPrivate(pointer: string): boolean {
    return this.isSlot(pointer) && !this.escaped.has(this.slots.get(pointer));
  }

  /** Whether it is a private variable that may hold a pointer just as a register does. */
  isRegister(pointer: string): boolean {
    return this.pointerSlots.has(pointer) && this.isPrivate(pointer);
  }

  private noteType(instruction: LlvmInstruction): void {
    const { kind, result } = instruction;
    if (kind === 'alloca' && instruction.type.kind === 'pointer' && !instruction.count) this.pointerSlots.add(result!);
    if (kind === 'getelementptr') this.pointerSlots.delete(instruction.base.text);
    if (kind !== 'load' && kind !== 'store') return;
    const { type } = kind === 'load' ? instruction : instruction.value;
    if (type.kind !== 'pointer') this.pointerSlots.delete(instruction.pointer.text);
  }
}
