import { successorsOf } from '../llvm/function';
import type { LlvmInstruction } from '../llvm/instructions';
import type { LlvmFunction, LlvmModule } from '../llvm/module';

export type Call = LlvmInstruction & { kind: 'call' };

/** The number of an attribute group, after the parameters of a heading or the arguments of a call. */
const GROUP = /\)(?: \w*unnamed_addr)? (#\d+)/;

/** Whether the linker may choose another definition, which does something else. */
export function isReplaceable({ module, line }: LlvmFunction): boolean {
  return module.lines[line].startsWith('define weak ');
}

/**
 * Tells which calls can throw. A call that unwinds to a landing pad goes through JavaScript, at many times the cost
 * of a plain one, and without optimisation Clang makes that kind wherever a function is not declared `noexcept`.
 */
export class Unwinding {
  private readonly quietGroups = new Set<string | undefined>();
  private readonly throwing = new Map<string, boolean>();

  constructor(private readonly module: LlvmModule) {
    for (const line of module.lines) {
      if (line.startsWith('attributes ') && line.includes(' nounwind ')) this.quietGroups.add(line.split(' ', 2)[1]);
    }
  }

  canThrow({ callee, line }: Call): boolean {
    if (this.isQuiet(line)) return false;
    return callee.kind !== 'global' || this.functionCanThrow(this.module.aliases.get(callee.text) ?? callee.text);
  }

  private functionCanThrow(name: string): boolean {
    if (!this.throwing.has(name)) {
      // A recursive call finds this answer.
      this.throwing.set(name, true);
      this.throwing.set(name, this.examine(name));
    }
    return this.throwing.get(name)!;
  }

  private examine(name: string): boolean {
    const definition = this.module.functions.get(name);
    const heading = definition?.line ?? this.module.declarations.get(name);
    if (name.startsWith('@__scope_') || (heading !== undefined && this.isQuiet(heading))) return false;
    if (!definition || isReplaceable(definition)) return true;
    return this.reachesThrowingCall(definition);
  }

  /** Landing pads are left out, as only a call that throws leads to one. */
  private reachesThrowingCall({ blocks }: LlvmFunction): boolean {
    const byLabel = new Map(blocks.map((block) => [block.label, block]));
    const reached = new Set([blocks[0]]);
    for (const block of reached) {
      const { instructions } = block;
      if (instructions.some((each) => each.kind === 'call' && this.canThrow(each))) return true;
      const last = instructions[instructions.length - 1];
      // A computed goto can lead anywhere.
      if (last.kind === 'other') return true;
      const targets = successorsOf(block);
      for (const label of last.kind === 'call' ? targets.slice(0, 1) : targets) reached.add(byLabel.get(label)!);
    }
    return false;
  }

  private isQuiet(line: number): boolean {
    return this.quietGroups.has(GROUP.exec(this.module.lines[line])?.[1]);
  }
}
