import type { LlvmFunction } from '../llvm/module';

const LOCAL_NAMES = /%(?:"[^"]*"|[-\w.$]+)/g;

/** Tells which of a function's stack slots no other code can know the address of. */
export class StackSlots {
  /** The slot that each pointer was computed from. */
  private readonly slots = new Map<string, string>();
  private readonly escaped = new Set<string | undefined>();

  constructor(definition: LlvmFunction) {
    const passedOn: string[] = [];
    for (const instruction of definition.blocks.flatMap((block) => block.instructions)) {
      if (instruction.kind === 'alloca') this.slots.set(instruction.result!, instruction.result!);
      else if (instruction.kind === 'store') passedOn.push(instruction.value.text);
      else if (instruction.kind === 'getelementptr' && this.slots.has(instruction.base.text)) {
        this.slots.set(instruction.result!, this.slots.get(instruction.base.text)!);
      } else if (instruction.kind !== 'load' && instruction.kind !== 'declare') {
        passedOn.push(...(definition.module.lines[instruction.line].match(LOCAL_NAMES) ?? []));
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
}
