import type { Position, Scalar, ValueType } from '../../../compiler/kernel/ir';
import { isComparison, type Operator } from '../../../compiler/kernel/operators';
import type { Site } from '../../../run/kernel-events';
import type { Callout, Operand, Operation, Origin, ProgramBlock, Register, ResumePoint, TypedCallout } from './program';

export function constant(type: ValueType, value: Scalar): Operand {
  return { kind: 'constant', type, value: type === 'i64' ? BigInt(value) : value };
}

export const word = (value: number): Operand => constant('i32', value | 0);
export const ALWAYS = constant('i1', 1);

export function newProgramBlock(): ProgramBlock {
  return { operations: [], exit: { kind: 'return' }, successors: [] };
}

/** Appends operations to a program, and keeps its tables. */
export class Emitter {
  block = newProgramBlock();
  position?: Position;
  registerCount = 0;
  readonly points: ResumePoint[] = [{ kind: 'start', block: this.block }];
  readonly sites: Site[] = [];
  readonly callouts: TypedCallout[] = [];
  readonly origins: Origin[] = [];

  constructor(readonly firstSite: number) {}

  register(type: ValueType): Register {
    return { kind: 'register', type, index: this.registerCount++ };
  }

  add(operation: Operation): void {
    this.block.operations.push({ ...operation, position: this.position });
  }

  produce(kind: 'select' | 'load', type: ValueType, operands: Operand[]): Register {
    const result = this.register(type);
    this.add({ kind, operands, result });
    return result;
  }

  compute(operator: Operator, operands: Operand[], type = isComparison(operator) ? 'i1' : operands[0].type): Register {
    const result = this.register(type);
    this.add({ kind: 'compute', operator, operands, result });
    return result;
  }

  move(result: Register, value: Operand): Register {
    this.add({ kind: 'move', operands: [value], result });
    return result;
  }

  sameBits(...values: Operand[]): Operand {
    const bits = (value: Operand): Operand =>
      value.type[0] === 'f' ? this.compute('bitcast', [value], value.type === 'f32' ? 'i32' : 'i64') : value;
    return this.compute('icmp.eq', values.map(bits));
  }

  /** The address in a checked pointer, if it is one. */
  lowHalf(pointer: Operand): Operand {
    return this.compute('trunc', [pointer], 'i32');
  }

  /** Adds to a counter of the control block, and returns its new value. */
  increase(address: number, amount: Operand): Register {
    const total = this.compute('add', [this.produce('load', 'i32', [word(address)]), amount]);
    this.add({ kind: 'store', operands: [word(address), total] });
    return total;
  }

  site(site: Site): number {
    return this.firstSite + this.sites.push({ ...site, position: this.position }) - 1;
  }

  calloutIndex(callout: Callout, operands: readonly Operand[]): number {
    return this.callouts.push({ ...callout, position: this.position, types: operands.map(({ type }) => type) }) - 1;
  }

  callout(condition: Operand, callout: Callout, operands: Operand[] = [], result?: Register): void {
    this.add({
      kind: 'callout',
      callout: this.calloutIndex(callout, operands),
      tally: callout.tally,
      operands: [condition, ...operands],
      result,
    });
  }

  /** Ends the block. The work-item goes on in a new one when the device resumes it. */
  suspend(point: Omit<ResumePoint, 'block'>): void {
    const block = newProgramBlock();
    this.block.exit = { kind: 'suspend', point: this.points.push({ ...point, block, position: this.position }) - 1 };
    this.block.successors = [block];
    this.block = block;
  }

  /** Emits `body` so that it runs only where `condition` holds, which should be rare. */
  when(condition: Operand, body: () => void): void {
    const [inside, after] = [newProgramBlock(), newProgramBlock()];
    this.block.exit = { kind: 'branch', condition, rare: true };
    this.block.successors = [inside, after];
    this.block = inside;
    body();
    this.block.exit = { kind: 'jump' };
    this.block.successors = [after];
    this.block = after;
  }
}
