// Turns each operation into a closure that performs it for one work-item.
import type { HostProcess } from '../../../run/host-process';
import { type Scalar, SIZE_OF } from '../../../compiler/kernel/ir';
import { evaluatorOf, isMathFunction, mathSymbol } from '../../../compiler/kernel/operators';
import { UNWRITTEN } from '../../../base/allocation';
import { REGION, UNTRACED } from '../control-block';
import type { Operation } from '../checked-ir/program';
import type { Journal } from './journal';
import { isWide, isWord, loadBits, type RegisterFile, storeBits } from './registers';
import { signStep } from './sign-steps';
import { wideStep } from './wide-steps';

export type Step = (base: number) => void;

/** What steps need of the group that runs them. Its methods act for the running work-item. */
export interface Machine {
  readonly host: HostProcess;
  readonly registers: RegisterFile;
  readonly journal: Journal;
  readonly runningItem: number;
  publish(site: number, region: number, address: number, detail: number): void;
  callout(index: number, operands: readonly Scalar[]): number;
  accessed(address: number, size: number, region: number, write: boolean): void;
}

export function stepOf(operation: Exclude<Operation, { kind: 'statement' }>, machine: Machine): Step {
  const { registers, journal } = machine;
  const { memory } = machine.host;
  const { words } = registers;
  const { operands, result } = operation;
  const [a, b, c, d, e] = operands.map((operand) => registers.slotOf(operand));
  const to = result ? registers.slotOf(result) : 0;
  const offset = ('offset' in operation && operation.offset) || 0;
  const field = (region: number, at: number): number => memory.view.getUint32((region >>> 0) + at, true);
  const shadowOf = (address: number, region: number): number => (address + field(region, REGION.shadowDelta)) >>> 0;
  const move = (base: number, from: number): void => {
    words[base + to] = words[base + from];
    words[base + to + 1] = words[base + from + 1];
  };
  const fill = (start: number, byte: number, size: number): void => {
    journal.beforeWrite(start, size);
    const { bytes } = memory;
    if (size > 16) bytes.fill(byte, start, start + size);
    else for (let at = start; at < start + size; at++) bytes[at] = byte;
  };
  const copy = (target: number, source: number, size: number): void => {
    journal.beforeWrite(target, size);
    memory.bytes.copyWithin(target, source, source + size);
  };

  switch (operation.kind) {
    case 'compute':
      if (operation.operator === 'bitcast') return (base) => move(base, a);
      return signStep(operation, registers) ?? computeStep(operation, machine);
    case 'move':
      return (base) => move(base, a);
    case 'select':
      return (base) => move(base, words[base + a] ? b : c);
    case 'load':
      return (base) => loadBits(memory.view, (words[base + a] >>> 0) + offset, result!.type, words, base + to);
    case 'store': {
      const size = SIZE_OF[operands[1].type];
      return (base) => {
        const address = (words[base + a] >>> 0) + offset;
        journal.beforeWrite(address, size);
        storeBits(memory.view, address, size, words, base + b);
      };
    }
    case 'copy':
      return (base) => copy(words[base + a] >>> 0, words[base + b] >>> 0, words[base + c] >>> 0);
    case 'fill':
      return (base) => fill(words[base + a] >>> 0, words[base + b], words[base + c] >>> 0);
    case 'guard': {
      const { site, callout } = operation;
      const [readPointer, readGiven] = [operands[0], operands[4]].map((each) => registers.reader(each));
      const limit = operation.write ? REGION.writableSize : REGION.size;
      return (base) => {
        const [address, size, region] = [words[base + a], words[base + b] >>> 0, words[base + c]];
        const start = (address - field(region, REGION.base) - machine.runningItem * field(region, REGION.stride)) >>> 0;
        if (start + size > field(region, limit) || words[base + a + 1] !== 0)
          return void machine.callout(callout, [readPointer(base), size, region, readGiven(base)]);
        const trace = field(region, REGION.trace) | 0;
        if (site !== undefined && trace !== UNTRACED) machine.publish(site, trace, address, words[base + d]);
      };
    }
    case 'publish':
      return (base) => machine.publish(operation.site, 0, 0, words[base + a]);
    case 'load-shadow':
      return (base) => {
        let [unwritten, firstByte] = [0, 0];
        if (field(words[base + b], REGION.shadowMask) !== 0) {
          const { bytes } = memory;
          const start = shadowOf(words[base + a], words[base + b]);
          for (let at = start; at < start + operation.size; at++) unwritten |= bytes[at];
          firstByte = bytes[start];
        }
        words[base + to] = unwritten && words[base + a];
        words[base + to + 1] = unwritten && operation.origin | (firstByte << 24);
      };
    case 'store-shadow':
      return (base) => {
        if (field(words[base + c], REGION.shadowMask) === 0) return;
        fill(shadowOf(words[base + a], words[base + c]), words[base + d + 1] && UNWRITTEN, words[base + b] >>> 0);
      };
    case 'copy-shadow':
      return (base) => {
        if (field(words[base + d], REGION.shadowMask) === 0) return;
        const [target, size] = [shadowOf(words[base + a], words[base + d]), words[base + c] >>> 0];
        if (field(words[base + e], REGION.shadowMask) === 0) fill(target, 0, size);
        else copy(target, shadowOf(words[base + b], words[base + e]), size);
      };
    case 'callout': {
      const readers = operands.slice(1).map((operand) => registers.reader(operand));
      // A shadow's high word says whether it is set.
      const condition = isWide(operands[0].type) ? a + 1 : a;
      return (base) => {
        if (words[base + condition] === 0) return;
        const answer = machine.callout(
          operation.callout,
          readers.map((read) => read(base)),
        );
        if (result) words[base + to] = answer;
      };
    }
    case 'accessed':
      return (base) =>
        machine.accessed(words[base + a] >>> 0, words[base + b] >>> 0, words[base + c] >>> 0, operation.write);
  }
}

function computeStep(
  { operator, operands, result }: Operation & { kind: 'compute' },
  { registers, host }: Machine,
): Step {
  const { words } = registers;
  const write = registers.writer(result!);
  const [first, second = first, third = first] = operands.map((operand) => registers.reader(operand));
  if (isMathFunction(operator)) {
    const call = host.libm[mathSymbol(operator, operands[0].type)];
    return (base) => write(base, call(first(base) as number, second(base) as number, third(base) as number));
  }
  const { type } = operands[0];
  const evaluate = evaluatorOf(operator, type, result!.type);
  const [a, b = a] = operands.map((operand) => registers.slotOf(operand));
  const to = registers.slotOf(result!);
  if (!isWord(type) || !isWord(result!.type)) {
    const general: Step = (base) => write(base, evaluate(first(base), second(base)));
    return wideStep(`${operator} ${type} ${result!.type}`, words, { a, b, to }, general) ?? general;
  }
  if (operator === 'add' && type === 'i32')
    return (base) => void (words[base + to] = words[base + a] + words[base + b]);
  return (base) => void (words[base + to] = evaluate(words[base + a], words[base + b]) as number);
}
