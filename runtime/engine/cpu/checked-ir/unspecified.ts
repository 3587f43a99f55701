// A shuffle gives an unspecified value to a work-item whose source does not exist. Correct kernels compute and branch
// with such values and then discard them, so here the mark goes on to the results. It is reported only where it decides
// an address, reaches an atomic or a stream, or is used after the kernel.
import { UNSPECIFIED } from '../../../base/allocation';
import { type Instruction, SIZE_OF, type Value, type ValueType } from '../../../compiler/kernel/ir';
import { isLeaf, rootsOf } from '../../../compiler/kernel/leaves';
import { REGION } from '../control-block';
import { type Companions, INITIALIZED } from './companions';
import { constant, type Emitter, word } from './emitter';
import type { Operand } from './program';

const SIZED_TYPES: readonly ValueType[] = ['i8', 'i16', 'i32', 'i64'];
const topByte = (byte: number): Operand => constant('i64', BigInt.asIntN(64, BigInt(byte) << 56n));

/** The values that may be unspecified. */
export function findMaybeUnspecified(instructions: readonly Instruction[]): Set<Value> {
  const found = new Set<Value>(
    instructions.flatMap(({ operands }) => operands.filter((each) => each.kind === 'undefined' && each.unspecifiedAt)),
  );
  if (found.size === 0) return found;
  const holders = new Set<Value>();
  // A pointer that was itself loaded may lead anywhere.
  let anywhere = false;
  const holds = (pointer: Value): boolean =>
    anywhere || rootsOf(pointer).some((root) => holders.has(root) || !isLeaf(root));
  for (let size = 0; size !== found.size + holders.size;) {
    size = found.size + holders.size;
    for (const each of instructions) {
      const { kind, operands } = each;
      if (kind === 'load' && holds(operands[0])) found.add(each);
      if ((kind === 'compute' || kind === 'select' || kind === 'phi') && operands.some((operand) => found.has(operand)))
        found.add(each);
      if (kind === 'copy' ? holds(operands[1]) : (kind === 'store' || kind === 'fill') && found.has(operands[1])) {
        for (const root of rootsOf(operands[0])) holders.add(root);
        anywhere ||= !rootsOf(operands[0]).every(isLeaf);
      }
    }
  }
  return found;
}

/** Emits what follows unspecified values. For any other value it emits nothing. */
export class UnspecifiedValues {
  constructor(
    private readonly emitter: Emitter,
    private readonly parts: Companions,
    private readonly values: ReadonlySet<Value>,
  ) {}

  /** The value's shadow where nothing has written it, but not where it is only unspecified. */
  unwrittenShadow(value: Value): Operand {
    const shadow = this.parts.get('shadow', value);
    if (!this.values.has(value)) return shadow;
    return this.emitter.produce('select', 'i64', [this.isUnspecified(shadow), INITIALIZED, shadow]);
  }

  /** The shadow of a result, which is `otherwise` unless it is computed from, or chosen by, an unspecified value. */
  passOn(instruction: Instruction, otherwise: Operand = INITIALIZED): Operand {
    const inputs = instruction.operands.slice(0, instruction.kind === 'select' ? 1 : undefined);
    const { emitter, parts } = this;
    const isMask = instruction.kind === 'compute' && /^(f?mul|and)$/.test(instruction.operator);
    return inputs.reduce((result, input, index) => {
      if (!this.values.has(input)) return result;
      const shadow = parts.get('shadow', input);
      let decides = this.isUnspecified(shadow);
      // A factor or a mask of 0 discards the value.
      if (isMask && inputs[0] !== inputs[1])
        decides = emitter.compute('and', [decides, this.isNotZero(inputs[1 - index])]);
      return emitter.produce('select', 'i64', [decides, shadow, result]);
    }, otherwise);
  }

  /** After a store's shadow has said that the bytes are unwritten, says which shuffle they come from. */
  keep(pointer: Value, stored: Value, size: Operand): void {
    const { emitter, parts } = this;
    const type = SIZED_TYPES.find((each) => size.kind === 'constant' && SIZE_OF[each] === size.value);
    if (!type || !this.values.has(stored)) return;
    const shadow = parts.get('shadow', stored);
    const delta = emitter.register('i32');
    emitter.add({ kind: 'load', operands: [parts.get('region', pointer)], offset: REGION.shadowDelta, result: delta });
    const hasShadow = emitter.compute('icmp.ne', [delta, word(0)]);
    emitter.when(emitter.compute('and', [this.isUnspecified(shadow), hasShadow]), () => {
      const byte = emitter.compute('lshr', [shadow, constant('i64', 56)]);
      const bytes = emitter.compute('mul', [byte, constant('i64', 0x0101010101010101n)]);
      const address = emitter.compute('add', [emitter.lowHalf(parts.get('value', pointer)), delta]);
      emitter.add({
        kind: 'store',
        operands: [address, type === 'i64' ? bytes : emitter.compute('trunc', [bytes], type)],
      });
    });
  }

  private isUnspecified(shadow: Operand): Operand {
    const { emitter } = this;
    return emitter.compute('icmp.ult', [
      emitter.compute('sub', [shadow, topByte(UNSPECIFIED.first)]),
      topByte(UNSPECIFIED.count),
    ]);
  }

  private isNotZero(value: Value): Operand {
    const operand = this.parts.get('value', value);
    return this.emitter.compute(operand.type[0] === 'f' ? 'fcmp.une' : 'icmp.ne', [operand, constant(operand.type, 0)]);
  }
}
