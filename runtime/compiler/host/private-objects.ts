// An iterator or a random engine on the stack is lent to library functions that keep no pointer to it. Nothing can then
// watch it, so such a call goes to a copy of the function that does not check its accesses to that object.
import { getOrAdd } from '../../base/maps';
import { type LlvmInstruction, operandsOf } from '../llvm/instructions';
import type { LlvmFunction, LlvmModule } from '../llvm/module';
import { constantSlots, isLibraryCode } from './library-code';
import { namesIn, StackSlots } from './stack-slots';
import { unsetSlots } from './unset-variables';
import { type Call, isReplaceable } from './unwinding';

/** What a function does with its slots and its parameters, which are the roots of its pointers. */
interface Usage {
  /** The root of each pointer that has one. It is `exact` if no subscript can have taken it out of its object. */
  readonly pointers: ReadonlyMap<string, { readonly root: string; readonly exact: boolean }>;
  readonly escaped: ReadonlySet<string>;
  readonly returned: ReadonlySet<string>;
}

/** A function, with the parameters that point to private objects. */
export interface Variant {
  readonly definition: LlvmFunction;
  readonly lent: ReadonlySet<string>;
}

export class PrivateObjects {
  /** By the names that `calleeOf` has given out. */
  readonly variants = new Map<string, Variant>();
  private readonly usages = new Map<LlvmFunction, Usage | undefined>();

  constructor(private readonly module: LlvmModule) {}

  isPrivate({ definition, lent }: Variant, pointer: string): boolean {
    const { pointers, escaped } = this.usageOf(definition)!;
    const { root = '', exact = false } = pointers.get(pointer) ?? {};
    return exact && !escaped.has(root) && (lent.has(root) || !definition.parameters.some(({ name }) => name === root));
  }

  /** The name of the function to call. */
  calleeOf(caller: Variant, call: Call): string {
    const definition = this.libraryFunction(call);
    const lent = (definition?.parameters ?? []).filter((_, at) => this.isPrivate(caller, call.arguments[at].text));
    if (lent.length === 0) return call.callee.text;
    const name = `@scope.lent.${definition!.line}${lent.map((each) => `.${definition!.parameters.indexOf(each)}`).join('')}`;
    getOrAdd(this.variants, name, () => ({ definition: definition!, lent: new Set(lent.map((each) => each.name)) }));
    return name;
  }

  private libraryFunction({ callee, arguments: operands }: Call): LlvmFunction | undefined {
    const definition = this.module.functions.get(callee.text);
    const isPlain = definition && isLibraryCode(definition) && !isReplaceable(definition);
    return isPlain && definition.parameters.length === operands.length ? definition : undefined;
  }

  /** Nothing while a function that calls itself is being examined. */
  private usageOf(definition: LlvmFunction): Usage | undefined {
    if (!this.usages.has(definition)) this.usages.set(definition, undefined).set(definition, this.examine(definition));
    return this.usages.get(definition);
  }

  private examine(definition: LlvmFunction): Usage {
    const instructions = definition.blocks.flatMap((block) => block.instructions);
    const copies = isLibraryCode(definition) ? constantSlots(definition, new StackSlots(definition)) : undefined;
    const pointers = new Map(definition.parameters.map(({ name }) => [name, { root: name, exact: true }]));
    const read = new Set(instructions.flatMap((each) => this.namesUsedBy(each)));
    for (const each of instructions) {
      const isStep = each.kind === 'getelementptr';
      const source = isStep ? each.base : each.kind === 'load' ? copies?.get(each.pointer.text) : undefined;
      const from = each.kind === 'alloca' ? { root: each.result!, exact: true } : source && pointers.get(source.text);
      if (from) pointers.set(each.result!, { ...from, exact: from.exact && !(isStep && !staysInside(each)) });
    }

    const [escaped, returned] = [new Set(unsetSlots(definition)), new Set<string>()];
    const keptBy = (each: LlvmInstruction): string[] => {
      if (each.kind === 'store') return copies?.has(each.pointer.text) ? [] : [each.value.text];
      if (each.kind === 'load') return pointers.has(each.result!) ? [] : [copies?.get(each.pointer.text)?.text ?? ''];
      if (each.kind === 'getelementptr' && pointers.has(each.result!)) return [];
      if (each.kind === 'declare' || each.kind === 'arithmetic') return [];
      if (each.kind !== 'call') return this.namesUsedBy(each);
      if (each.callee.text.startsWith('@llvm.mem')) return [];
      const callee = this.libraryFunction(each);
      const usage = callee && this.usageOf(callee);
      const keeps = ({ name }: { name: string }): boolean =>
        usage!.escaped.has(name) || (usage!.returned.has(name) && read.has(each.result!));
      return each.arguments.filter((_, at) => !usage || keeps(callee.parameters[at])).map(({ text }) => text);
    };
    for (const each of instructions) {
      const roots = keptBy(each).flatMap((name) => pointers.get(name)?.root ?? []);
      for (const root of roots) (each.kind === 'ret' ? returned : escaped).add(root);
    }
    return { pointers, escaped, returned };
  }

  private namesUsedBy(instruction: LlvmInstruction): string[] {
    if (instruction.kind === 'other') return namesIn(this.module.lines[instruction.line]);
    return operandsOf(instruction).map(({ text }) => text);
  }
}

/** Whether it only selects a member. */
function staysInside({ indices }: LlvmInstruction & { kind: 'getelementptr' }): boolean {
  return indices.every((index, at) => index.kind === 'integer' && (at > 0 || index.value === 0n));
}
