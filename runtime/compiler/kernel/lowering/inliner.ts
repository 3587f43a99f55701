// Translates an LLVM function, and all that it calls, into the kernel IR. Only what can be reached is translated, so
// a constant branch may guard code that no device could run.
import type { BasicBlock } from '../../llvm/function';
import { type LlvmInstruction, operandsOf } from '../../llvm/instructions';
import type { LlvmFunction } from '../../llvm/module';
import { statementsOf } from '../../llvm/statements';
import { jump, link, newBlock, terminator } from '../control-flow';
import { ATOMIC_OPERATIONS, type AtomicOperation, type Block, type Instruction, type Value } from '../ir';
import { lowerArithmetic, lowerCast } from './arithmetic';
import { addAtomic, builtIn, orderAndScope } from './built-in-calls';
import { Frame } from './frame';
import type { Lowering } from './lowering';
import { isOnOddInteger, keepsNeighbours } from './odd-integers';
import { outlineOf } from './outline';
import { KernelRejection, refuseCall, restriction, unsupported, valueType } from './rejection';
import { readableName } from './symbols';

type Of<Kind extends LlvmInstruction['kind']> = LlvmInstruction & { kind: Kind };

const MAX_INSTRUCTIONS = 2_000_000;
const DESTRUCTOR = /D[012](B\w+)?Ev"?$/;

/** Where a basic block's translation starts, and the blocks that its edges come from in LLVM's function. */
interface Target {
  readonly block: Block;
  readonly from: string[];
  readonly inGroupScope: boolean;
}

/** Leaves the builder after the call, and returns the call's result. */
export function inline(lowering: Lowering, definition: LlvmFunction, operands: readonly Value[]): Value | undefined {
  return new Inliner(lowering, new Frame(lowering, definition, operands)).run();
}

class Inliner {
  private readonly targets = new Map<string, Target>();
  private readonly waiting = new Set<string>();
  private readonly phis: { phi: Instruction; source: Of<'phi'>; target: Target }[] = [];
  private readonly returns: { block: Block; value?: Value; inGroupScope: boolean }[] = [];
  private label = '';

  constructor(
    private readonly lowering: Lowering,
    private readonly frame: Frame,
  ) {}

  run(): Value | undefined {
    const { lowering, frame } = this;
    const { builder } = lowering;
    const { blocks, location } = frame.outline;
    const statements = location && lowering.form === 'debuggable' ? statementsOf(frame.definition) : undefined;
    lowering.active.add(frame.definition);
    try {
      // A block's dominators come before it in this order, so each value is translated before its uses.
      for (let block = blocks.at(0); block; block = blocks.find(({ label }) => this.waiting.has(label))) {
        this.enter(block.label);
        for (const instruction of block.instructions) {
          frame.moveTo(instruction);
          const statement = statements?.get(instruction);
          if (statement)
            builder.add({ kind: 'statement', type: 'void', operands: [], position: builder.position, statement });
          if (location && isMissingReturn(instruction, block)) {
            builder.block.terminator = {
              kind: 'unreachable',
              type: 'void',
              operands: [],
              position: frame.start,
              ends: true,
            };
            break;
          }
          if (location && usesPoison(instruction) && frame.line) lowering.checking.poison(frame.line);
          const result = this.translate(instruction);
          if (result && instruction.result) frame.values.set(instruction.result, result);
        }
      }
    } catch (error) {
      if (error instanceof KernelRejection) error.passThrough(frame.outline, builder.position);
      throw error;
    }
    for (const { phi, source, target } of this.phis) {
      phi.operands = target.from.map((label, edge) => {
        // Some constants take an instruction, which must come before the edge.
        builder.block = target.block.predecessors[edge];
        return frame.value(source.incoming.find(({ from }) => from === label)!.value);
      });
    }
    lowering.active.delete(frame.definition);
    frame.leave();
    return this.joinReturns();
  }

  private enter(label: string): void {
    this.label = label;
    this.waiting.delete(label);
    const target = this.targets.get(label);
    if (!target) return;
    this.lowering.builder.block = target.block;
    this.lowering.inGroupScope = target.inGroupScope;
  }

  private joinReturns(): Value | undefined {
    const { builder } = this.lowering;
    const first = this.returns.at(0);
    if (first) this.lowering.inGroupScope = first.inGroupScope;
    if (first && this.returns.length === 1) {
      builder.block = first.block;
      return first.value;
    }
    builder.block = newBlock();
    for (const { block } of this.returns) jump(block, builder.block);
    const operands = this.returns.map(({ value }) => value!);
    return first?.value && builder.add({ kind: 'phi', type: first.value.type, operands, position: builder.position });
  }

  private translate(instruction: LlvmInstruction): Value | Value[] | void {
    const { lowering, frame } = this;
    const { builder } = lowering;
    if (++lowering.size > MAX_INSTRUCTIONS)
      throw unsupported(`more than ${MAX_INSTRUCTIONS} instructions, with all calls inlined,`);
    if (isOnOddInteger(instruction, lowering.form)) return frame.oddIntegers.translate(instruction);
    switch (instruction.kind) {
      case 'alloca':
        if (instruction.count)
          throw restriction('a kernel cannot allocate memory on its stack', 'Use an array of fixed size.');
        return frame.allocate(instruction.result!, instruction.type, instruction.alignment);
      case 'declare':
        return frame.declare(instruction);
      case 'load':
        return this.load(instruction);
      case 'store':
        return this.store(instruction);
      case 'atomicrmw':
        return this.atomic(readModifyWrite(instruction.operation), instruction, frame.value(instruction.value));
      case 'cmpxchg': {
        const expected = frame.value(instruction.expected);
        const old = this.atomic('compare-exchange', instruction, frame.value(instruction.value), expected);
        return [old, builder.compute('icmp.eq', [old, expected])];
      }
      case 'fence':
        return builder.add({
          kind: 'fence',
          type: 'void',
          operands: orderAndScope(lowering, instruction.ordering),
          position: builder.position,
        });
      case 'getelementptr':
        return frame.elementPointer(instruction, instruction.result);
      case 'arithmetic':
        return this.arithmetic(instruction);
      case 'cast': {
        const value = frame.value(instruction.value);
        const result = lowerCast(builder, instruction.opcode, value, valueType(instruction.type));
        lowering.checking.cast(frame.outline, instruction.opcode, value, result);
        return result;
      }
      case 'select': {
        const [condition, ifTrue, ifFalse] = instruction.operands.map((operand) => frame.value(operand));
        return builder.select(condition, ifTrue, ifFalse);
      }
      case 'phi': {
        const phi: Instruction = {
          kind: 'phi',
          type: valueType(instruction.type),
          operands: [],
          position: builder.position,
        };
        this.phis.push({ phi, source: instruction, target: this.targets.get(this.label)! });
        return builder.add(phi);
      }
      case 'extractvalue': {
        const parts = frame.values.get(instruction.aggregate.text);
        if (!Array.isArray(parts)) throw unsupported('an aggregate as a value');
        return parts[instruction.index];
      }
      case 'call': {
        const result = this.call(instruction);
        if (instruction.targets) this.goTo(instruction.targets[0]);
        return result;
      }
      case 'br':
        if (!instruction.condition) return this.goTo(instruction.targets[0]);
        return this.branch(frame.value(instruction.condition), instruction.targets[0], instruction.targets[1]);
      case 'switch':
        return this.switch(instruction);
      case 'ret':
        this.returns.push({
          block: builder.block,
          value: instruction.value && frame.value(instruction.value),
          inGroupScope: lowering.inGroupScope,
        });
        return;
      case 'unreachable':
        builder.block.terminator = terminator('unreachable', [], builder.position);
        return;
      case 'other':
        if (instruction.opcode === 'va_arg')
          throw restriction('a kernel cannot call a variadic function', 'Use a variadic template.');
        if (!instruction.opcode.startsWith('#dbg')) throw unsupported(`the instruction \`${instruction.opcode}\``);
    }
  }

  private load(load: Of<'load'>): Value {
    const { builder } = this.lowering;
    const type = valueType(load.type);
    if (load.ordering) return this.atomic('load', load, builder.leaves.constant(type, 0));
    return (
      this.frame.forwarded.get(load.pointer.text) ?? builder.load(type, this.frame.value(load.pointer), load.alignment)
    );
  }

  private store(store: Of<'store'>): void {
    const { frame } = this;
    const [slot, value] = [store.pointer.text, frame.value(store.value)];
    if (store.ordering) return void this.atomic('store', store, value);
    frame.nameAfter(slot, value);
    if (frame.forwarded.has(slot)) {
      frame.forwarded.set(slot, value);
      if (!frame.values.has(slot)) return;
    }
    this.lowering.builder.store(frame.value(store.pointer), value, store.alignment);
  }

  private atomic(
    operation: AtomicOperation,
    access: Of<'load' | 'store' | 'atomicrmw' | 'cmpxchg'>,
    value: Value,
    expected = value,
  ): Value {
    const operands = [
      this.frame.value(access.pointer),
      value,
      expected,
      ...orderAndScope(this.lowering, access.ordering),
    ];
    return addAtomic(this.lowering, operation, operands);
  }

  private arithmetic(instruction: Of<'arithmetic'>): Value {
    const { opcode, result } = instruction;
    const { builder, form, checking } = this.lowering;
    const operands = instruction.operands.map((operand) => this.frame.value(operand));
    const value = lowerArithmetic(builder, opcode, operands);
    checking.arithmetic(this.frame.outline, instruction, operands, value);
    if (value.kind === 'compute' && keepsNeighbours(instruction, this.frame.definition.module))
      value.keepsOtherBits = true;
    // C++ subtracts only pointers into one array, and none reaches 2 GiB.
    if (form === 'optimised' && result?.startsWith('%sub.ptr.sub'))
      return builder.resize(builder.resize(value, 'i32', true), 'i64', true);
    return value;
  }

  private call(call: Of<'call'>): Value | Value[] | void {
    const { lowering, frame } = this;
    const { callee } = call;
    if (callee.kind !== 'global') throw this.refuseIndirect(call);
    const name = callee.text.slice(1);
    if (DESTRUCTOR.test(name)) frame.markTidying();
    const definition = lowering.symbols.function(frame.definition.module, callee.text);
    const handler = definition ? undefined : builtIn(name);
    // An operand such as `std::cout` explains more than the function that it is passed to.
    const operands = call.arguments.map((operand) => frame.value(operand));
    if (!definition && !handler) throw refuseCall(name, readableName(name));
    if (!definition) {
      const promised = [...frame.definition.module.lines[call.line].matchAll(/ptr (?:\w+ )*?(?:align (\d+) )?[%@g]/g)];
      const alignment = Math.min(16, ...promised.map((match) => Number(match[1] ?? 1)));
      return handler!(lowering, { name, operands, type: () => valueType(call.type), alignment });
    }
    if (!lowering.calls.has(name)) lowering.calls.set(name, lowering.builder.position);
    if (lowering.active.has(definition)) {
      const source = definition.module.debugInfo.function(definition.subprogram)?.name ?? readableName(name);
      throw restriction(
        `a kernel cannot use recursion, but \`${source}\` is called again before it returns`,
        'Write it as a loop.',
      );
    }
    const result = lowering.checking.call(outlineOf(definition), operands, () =>
      inline(lowering, definition, operands),
    );
    return result ?? (call.type.kind === 'void' ? undefined : lowering.builder.leaves.undefined(valueType(call.type)));
  }

  private refuseIndirect({ callee }: Of<'call'>): KernelRejection {
    if (callee.kind === 'other') return unsupported('inline assembly');
    const instructions = this.frame.outline.blocks.flatMap((block) => block.instructions);
    const source = instructions.find(({ result }) => result === callee.text);
    if (source?.kind === 'load' && source.pointer.text.startsWith('%vfn')) {
      return restriction(
        'a kernel cannot call a virtual function',
        'Use a template, or branch on a tag that says which type it is.',
      );
    }
    return restriction(
      'a kernel cannot call through a function pointer',
      'Call the function by its name, or pass a lambda as a template argument.',
    );
  }

  private edgeTo(label: string): void {
    if (!this.targets.has(label)) {
      this.targets.set(label, { block: newBlock(), from: [], inGroupScope: this.lowering.inGroupScope });
      this.waiting.add(label);
    }
    const target = this.targets.get(label)!;
    target.from.push(this.label);
    link(this.lowering.builder.block, target.block);
  }

  private goTo(label: string): void {
    const { builder, form } = this.lowering;
    builder.block.terminator =
      form === 'optimised'
        ? terminator('jump')
        : { kind: 'jump', type: 'void', operands: [], position: builder.position, returns: this.frame.isAt('return') };
    this.edgeTo(label);
  }

  private branch(condition: Value, ifTrue: string, ifFalse: string): void {
    if (ifTrue === ifFalse) return this.goTo(ifTrue);
    if (condition.kind === 'constant') return this.goTo(condition.value ? ifTrue : ifFalse);
    this.endWithBranch(condition);
    this.edgeTo(ifTrue);
    this.edgeTo(ifFalse);
  }

  private endWithBranch(condition: Value): void {
    const { block, position } = this.lowering.builder;
    block.terminator = {
      kind: 'branch',
      type: 'void',
      operands: [condition],
      position,
      written: this.frame.outline.location !== undefined,
    };
  }

  private switch({ value, cases, targets }: Of<'switch'>): void {
    const { builder } = this.lowering;
    for (const [index, option] of cases.entries()) {
      const matches = builder.compute('icmp.eq', [this.frame.value(value), this.frame.value(option)]);
      if (matches.kind === 'constant' && matches.value) return this.goTo(targets[index + 1]);
      if (matches.kind === 'constant') continue;
      const otherwise = newBlock();
      this.endWithBranch(matches);
      this.edgeTo(targets[index + 1]);
      link(builder.block, otherwise);
      builder.block = otherwise;
    }
    this.goTo(targets[0]);
  }
}

/** Clang ends such a path with a trap that nothing follows. After a `__builtin_trap` the function goes on. */
function isMissingReturn(instruction: LlvmInstruction, { instructions }: BasicBlock): boolean {
  const isTrap = instruction.kind === 'call' && instruction.callee.text === '@llvm.trap';
  return isTrap && instruction === instructions.at(-2) && instructions.at(-1)!.kind === 'unreachable';
}

/** A phi or a select may pass it by. */
function usesPoison(instruction: LlvmInstruction): boolean {
  if (instruction.kind === 'phi' || instruction.kind === 'select') return false;
  return operandsOf(instruction).some(({ text, type }) => text === 'poison' && type.kind === 'integer');
}

function readModifyWrite(name: string): AtomicOperation {
  const operation = ATOMIC_OPERATIONS.find((each) => each === (name === 'xchg' ? 'exchange' : name.replace(/^f/, '')));
  if (!operation) throw unsupported(`the atomic operation \`${name}\``);
  return operation;
}
