// Finds the user's variables that may be read, or lent, before they have a value.
import { type BasicBlock, successorsOf } from '../llvm/function';
import { type LlvmInstruction, operandsOf } from '../llvm/instructions';
import type { LlvmFunction, LlvmModule } from '../llvm/module';
import type { SourceType } from '../llvm/source-type';
import { namesIn } from './stack-slots';

type Declare = LlvmInstruction & { kind: 'declare' };

interface NarrowCopy {
  readonly target: string;
  readonly source: string;
  readonly size: number;
}

export interface UnsetVariables {
  /** Their bytes are followed while the program runs. */
  readonly followed: ReadonlySet<Declare>;
  /** Scalars that get no value where they are declared, but always do before they are read. */
  readonly setLater: ReadonlySet<Declare>;
  /** The stores that copy a value too narrow to hold a mark. Their targets may become unwritten. */
  readonly narrowCopies: ReadonlyMap<LlvmInstruction, NarrowCopy>;
}

/** The libraries' other classes set their own members, in code that is not all instrumented. */
const PLAIN_CLASSES = /^(?!std::|sycl::)|^(std::array|sycl::(vec|marray|half))$/;

function isPlain(type: SourceType): boolean {
  if (type.kind === 'array') return isPlain(type.element);
  if (type.kind !== 'record') return type.kind !== 'void' && !(type.kind === 'pointer' && type.reference);
  if (type.lambda || type.members.length === 0 || !PLAIN_CLASSES.test(type.template)) return false;
  return type.template.startsWith('sycl::') || type.members.every((member) => member.base || isPlain(member.type));
}

/** Its size without padding. */
function bytesOfData(type: SourceType): number {
  if (type.kind === 'array') return type.count * bytesOfData(type.element);
  if (type.kind !== 'record') return type.size;
  return Math.min(
    type.size,
    type.members.reduce((sum, member) => sum + bytesOfData(member.type), 0),
  );
}

/** The constructors that are being followed, in case one leads to itself. */
const examining = new Set<LlvmFunction>();
const known = new WeakMap<LlvmFunction, UnsetVariables>();

export function unsetVariables(definition: LlvmFunction): UnsetVariables {
  if (!known.has(definition)) known.set(definition, examine(definition));
  return known.get(definition)!;
}

/** The pointers to the followed variables. The runtime may watch these, so every access to them must be checked. */
export function unsetSlots(definition: LlvmFunction): string[] {
  const { followed, narrowCopies } = unsetVariables(definition);
  return [
    ...[...followed].map(({ address }) => address.text),
    ...[...narrowCopies.values()].map(({ target }) => target),
  ];
}

function examine(definition: LlvmFunction): UnsetVariables {
  const { debugInfo } = definition.module;
  const [followed, setLater] = [new Set<Declare>(), new Set<Declare>()];
  if (!debugInfo.function(definition.subprogram)?.location) return { followed, setLater, narrowCopies: new Map() };
  definition.blocks.forEach(({ instructions }, block) =>
    instructions.forEach((declare, index) => {
      if (declare.kind !== 'declare' || declare.indirect || declare.offset > 0) return;
      const variable = debugInfo.variable(declare.variable);
      if (!variable?.declaredAt || !variable.name || variable.parameter || variable.artificial) return;
      const { type, line } = variable;
      if (!isPlain(type)) return;
      const setAt = placesThatSet(definition, block, index, declare.address.text, type);
      const isLater = setAt?.some(({ location }) => debugInfo.userLocation(location)?.line !== line);
      if (!setAt || (isLater && (type.kind === 'array' || type.kind === 'record' || type.size % 4 !== 0)))
        followed.add(declare);
      else if (isLater) setLater.add(declare);
    }),
  );
  return { followed, setLater, narrowCopies: new Map(definition.blocks.flatMap(narrowCopiesIn)) };
}

function narrowCopiesIn({ instructions }: BasicBlock): [LlvmInstruction, NarrowCopy][] {
  const sources = new Map<string | undefined, string>();
  return instructions.flatMap((each): [LlvmInstruction, NarrowCopy][] => {
    if (each.kind === 'load' && each.type.size < 4) sources.set(each.result, each.pointer.text);
    if (each.kind === 'cast' && /^%(loaded|stored)v/.test(each.result!) && sources.has(each.value.text))
      sources.set(each.result, sources.get(each.value.text)!);
    if (each.kind !== 'store') return [];
    const source = sources.get(each.value.text);
    // This store may change what was loaded.
    sources.clear();
    return source ? [[each, { target: each.pointer.text, source, size: each.value.type.size }]] : [];
  });
}

/** The instructions that complete the variable's value on each path from its declaration, if nothing looks at it first. */
function placesThatSet(
  { blocks, module }: LlvmFunction,
  first: number,
  declare: number,
  slot: string,
  type: SourceType,
): LlvmInstruction[] | undefined {
  const size = bytesOfData(type);
  const places: LlvmInstruction[] = [];
  const reached = new Set([blocks[first].label]);
  const pending = [{ block: blocks[first], start: declare + 1 }];
  /** The members and elements that are named by constants, each by its path. */
  const parts = new Map([[slot, '']]);
  for (const { block, start } of pending) {
    const written = new Map<string, number>();
    let end: LlvmInstruction | undefined;
    for (const each of block.instructions.slice(start)) {
      const names = each.kind === 'other' ? namesIn(module.lines[each.line]) : operandsOf(each).map(({ text }) => text);
      if (!names.some((name) => parts.has(name))) continue;
      if (each.kind === 'getelementptr' && each.indices.every(({ kind }) => kind === 'integer')) {
        const steps = each.indices.map(({ text }) => text).join(' ');
        parts.set(each.result!, `${parts.get(each.base.text)} ${each.source.size} ${steps}`);
        continue;
      }
      if (each.kind === 'store' && !parts.has(each.value.text))
        written.set(parts.get(each.pointer.text)!, each.value.type.size);
      else if (fillsWhole(each, slot, type, module)) written.set('', size);
      else return undefined;
      if (size === 0 || [...written.values()].reduce((sum, bytes) => sum + bytes) < size) continue;
      end = each;
      break;
    }
    if (end) places.push(end);
    // What this block has begun would be forgotten in the next.
    else if (written.size > 0) return undefined;
    else if (block.instructions.at(-1)!.kind === 'ret' && slot === '%this1') return undefined;
    for (const label of end ? [] : successorsOf(block)) {
      if (!reached.has(label)) pending.push({ block: blocks.find((each) => each.label === label)!, start: 0 });
      // Going round a loop that the declaration is in leads to the declaration again.
      reached.add(label);
    }
  }
  return places.length > 0 ? places : undefined;
}

/** Whether it is a call that copies to all of the variable, clears it, returns its result there, or constructs all of it. */
function fillsWhole(call: LlvmInstruction, slot: string, type: SourceType, module: LlvmModule): boolean {
  if (call.kind !== 'call' || call.arguments[0]?.text !== slot) return false;
  const { text } = call.callee;
  if (text.startsWith('@llvm.mem')) return call.arguments[2].text === String(type.size);
  if (module.lines[call.line].includes(' sret(')) return true;
  const method = module.functions.get(module.aliases.get(text) ?? text);
  const self = method?.blocks[0].instructions.findIndex(({ result }) => result === '%this1') ?? -1;
  const isConstructor = self >= 0 && /C[12]E/.test(text) && !examining.has(method!);
  if (!isConstructor) return false;
  examining.add(method!);
  const places = placesThatSet(method!, 0, self, '%this1', type);
  examining.delete(method!);
  return places !== undefined;
}
