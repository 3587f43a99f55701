// Works out what a small kernel computes, apart from the program: it sees no memory but its own, and changes none.
import { viewOf } from '../../../base/bytes';
import { phisOf } from '../../../compiler/kernel/control-flow';
import {
  type Block,
  type Compute,
  type Instruction,
  type KernelFunction,
  type Scalar,
  SIZE_OF,
  typeOf,
  type Value,
  type Variable,
} from '../../../compiler/kernel/ir';
import {
  evaluatorOf,
  isDivision,
  isMathFunction,
  mathSymbol,
  readScalar,
  writeScalar,
} from '../../../compiler/kernel/operators';
import type { HostProcess } from '../../../run/host-process';

const MAX_STEPS = 50_000;

interface Pointer {
  readonly bytes: Uint8Array;
  readonly at: number;
}

type Datum = Scalar | Pointer;

/** The kernel does more than compute. */
class Impure extends Error {}

class DryRun {
  private readonly values = new Map<Value, Datum>();
  private readonly variables = new Map<Variable, Uint8Array>();

  constructor(
    private readonly closure: Uint8Array,
    private readonly pointees: readonly Uint8Array[],
    private readonly libm: HostProcess['libm'],
  ) {}

  run({ blocks }: KernelFunction): void {
    let [block, from] = [blocks[0], undefined as Block | undefined];
    for (let steps = 0; steps < MAX_STEPS; steps += block.instructions.length + 1) {
      const phis = phisOf(block);
      const incoming = phis.map(({ operands }) => this.get(operands[block.predecessors.indexOf(from!)]));
      phis.forEach((phi, index) => this.values.set(phi, incoming[index]));
      for (const each of block.instructions.slice(phis.length)) this.values.set(each, this.perform(each));
      const { kind, operands } = block.terminator;
      if (kind === 'return') return;
      if (kind !== 'jump' && kind !== 'branch') break;
      [from, block] = [block, block.successors[kind === 'jump' || this.scalar(operands[0]) ? 0 : 1]];
    }
    throw new Impure();
  }

  private perform(instruction: Instruction): Datum {
    const [first, second, third] = instruction.operands;
    switch (instruction.kind) {
      case 'compute':
        return this.compute(instruction);
      case 'select':
        return this.get(this.scalar(first) ? second : third);
      case 'offset': {
        const { bytes, at } = this.pointer(first);
        return { bytes, at: at + Number(this.scalar(second)) };
      }
      case 'load':
        if (instruction.type === 'ptr') throw new Impure();
        return readScalar(viewOf(this.memory(first, SIZE_OF[typeOf(instruction)])), 0, typeOf(instruction));
      case 'store':
        writeScalar(viewOf(this.memory(first, SIZE_OF[typeOf(second)])), 0, typeOf(second), this.scalar(second));
        return 0;
      case 'copy':
        this.memory(first, Number(this.scalar(third))).set(this.memory(second, Number(this.scalar(third))));
        return 0;
      case 'fill':
        this.memory(first, Number(this.scalar(third))).fill(Number(this.scalar(second)));
        return 0;
      default:
        throw new Impure();
    }
  }

  private compute(instruction: Compute): Scalar {
    const { operator, operands } = instruction;
    const values = operands.map((operand) => this.scalar(operand));
    const type = typeOf(operands[0]);
    if (isMathFunction(operator)) return this.libm[mathSymbol(operator, type)](...(values as number[]));
    if (isDivision(operator) && !values[1]) throw new Impure();
    return evaluatorOf(operator, type, typeOf(instruction))(values[0], values[1] ?? values[0]);
  }

  private get(value: Value): Datum {
    switch (value.kind) {
      case 'constant':
        return value.value;
      case 'undefined':
        return value.type === 'i64' ? 0n : 0;
      case 'closure':
        return { bytes: this.closure, at: 0 };
      case 'argument':
        if (value.type !== 'ptr') return readScalar(viewOf(this.closure), value.offset, typeOf(value));
        return { bytes: this.pointees[value.offset / SIZE_OF.ptr] ?? new Uint8Array(), at: 0 };
      case 'address': {
        const { variable } = value;
        if (!this.variables.has(variable))
          this.variables.set(variable, variable.data?.slice() ?? new Uint8Array(variable.size));
        return { bytes: this.variables.get(variable)!, at: 0 };
      }
      case 'query':
        throw new Impure();
      default:
        return this.values.get(value)!;
    }
  }

  private scalar(value: Value): Scalar {
    const datum = this.get(value);
    if (typeof datum === 'object') throw new Impure();
    return datum;
  }

  private pointer(value: Value): Pointer {
    const datum = this.get(value);
    if (typeof datum !== 'object') throw new Impure();
    return datum;
  }

  private memory(pointer: Value, size: number): Uint8Array {
    const { bytes, at } = this.pointer(pointer);
    if (at < 0 || size < 0 || at + size > bytes.length) throw new Impure();
    return bytes.subarray(at, at + size);
  }
}

/**
 * The closure starts with a pointer to each of `pointees`. Returns false for a kernel that prints, follows any other
 * pointer, divides by zero or runs for long.
 */
export function dryRun(
  kernel: KernelFunction,
  closure: Uint8Array,
  pointees: readonly Uint8Array[],
  libm: HostProcess['libm'],
): boolean {
  try {
    new DryRun(closure.slice(), pointees, libm).run(kernel);
    return true;
  } catch (error) {
    if (error instanceof Impure) return false;
    throw error;
  }
}
