import { type Instruction, SIZE_OF, typeOf, type Value } from '../../../compiler/kernel/ir';
import { numberOf } from '../../../compiler/kernel/leaves';
import { pointersOf } from '../../../compiler/kernel/control-flow';
import { mayBeShared } from './analysis';
import type { Companions } from './companions';
import { type Emitter, word } from './emitter';

/** No GPU moves more than this at once, so none needs more. */
const MAX_ALIGNMENT = 16;

function isMultiple(bytes: Value, of: number): boolean {
  if (bytes.kind !== 'compute') return (numberOf(bytes) ?? NaN) % of === 0;
  const { operator, operands } = bytes;
  if (operator === 'add' || operator === 'sub') return operands.every((each) => isMultiple(each, of));
  if (operator === 'shl') return 2 ** (numberOf(operands[1]) ?? 0) % of === 0;
  return operator === 'mul' && (numberOf(operands[1]) ?? NaN) % of === 0;
}

/** The earliest pointer that is aligned exactly when this one is. Testing that one serves all elements of an array. */
function alignedLike(pointer: Value, alignment: number): Value {
  while (pointer.kind === 'subscript' || (pointer.kind === 'offset' && isMultiple(pointer.operands[1], alignment)))
    pointer = pointer.operands[0];
  return pointer;
}

/** Makes a callout where an access to global or local memory lacks the alignment that its type promises. */
export class AlignmentChecks {
  /** The largest alignment that each pointer has been tested for in the current block. */
  private readonly tested = new Map<Value, number>();

  constructor(
    private readonly emitter: Emitter,
    private readonly parts: Companions,
  ) {}

  enterBlock(): void {
    this.tested.clear();
  }

  check(access: Instruction): void {
    const { emitter, parts } = this;
    for (const pointer of pointersOf(access).filter(mayBeShared)) {
      const alignment = Math.min('alignment' in access ? access.alignment : SIZE_OF[typeOf(access)], MAX_ALIGNMENT);
      const subject = alignedLike(pointer, alignment);
      if (subject.kind === 'address' || alignment <= (this.tested.get(subject) ?? 1)) continue;
      this.tested.set(subject, alignment);
      const excess = emitter.compute('and', [emitter.lowHalf(parts.get('value', subject)), word(alignment - 1)]);
      emitter.callout(excess, { kind: 'misaligned', alignment }, [
        parts.get('value', pointer),
        parts.get('region', pointer),
      ]);
    }
  }
}
