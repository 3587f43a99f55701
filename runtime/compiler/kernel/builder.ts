import { fold } from './folding';
import { type Block, type Instruction, type Position, SIZE_OF, typeOf, type Value, type ValueType } from './ir';
import type { Leaves } from './leaves';
import { BITS_OF, isComparison, type Operator } from './operators';

/** Appends instructions to a block, unless they fold to a value that is already there. */
export class Builder {
  position?: Position;

  constructor(
    readonly leaves: Leaves,
    public block: Block,
  ) {}

  add(instruction: Instruction): Value {
    const folded = fold(instruction, this);
    if (folded) return folded;
    this.block.instructions.push(instruction);
    return instruction;
  }

  compute(operator: Operator, operands: Value[], type?: ValueType): Value {
    type ??= isComparison(operator) ? 'i1' : typeOf(operands[0]);
    return this.add({ kind: 'compute', type, operands, position: this.position, operator });
  }

  select(condition: Value, ifTrue: Value, ifFalse: Value): Value {
    return this.add({
      kind: 'select',
      type: ifTrue.type,
      operands: [condition, ifTrue, ifFalse],
      position: this.position,
    });
  }

  offset(pointer: Value, bytes: Value | number): Value {
    const operands = [
      pointer,
      typeof bytes === 'number' ? this.leaves.constant(bytes === (bytes | 0) ? 'i32' : 'i64', bytes) : bytes,
    ];
    return this.add({ kind: 'offset', type: 'ptr', operands, position: this.position });
  }

  load(type: ValueType, pointer: Value, alignment = SIZE_OF[type]): Value {
    return this.add({ kind: 'load', type, operands: [pointer], position: this.position, alignment });
  }

  store(pointer: Value, value: Value, alignment = SIZE_OF[typeOf(value)]): void {
    this.add({ kind: 'store', type: 'void', operands: [pointer, value], position: this.position, alignment });
  }

  /** Widens or narrows an integer. */
  resize(value: Value, type: ValueType, signed: boolean): Value {
    const growth = BITS_OF[type] - BITS_OF[typeOf(value)];
    return growth === 0 ? value : this.compute(growth < 0 ? 'trunc' : signed ? 'sext' : 'zext', [value], type);
  }

  /** The address in a pointer of a narrowed kernel. */
  addressIn(pointer: Value): Value {
    return this.compute('ptrtoint', [pointer], 'i32');
  }

  /** The same bytes as another type of the same size. */
  reinterpret(value: Value, type: ValueType): Value {
    if (value.type === type) return value;
    if (value.type === 'ptr') return this.reinterpret(this.compute('ptrtoint', [value], 'i64'), type);
    if (type === 'ptr') return this.compute('inttoptr', [this.reinterpret(value, 'i64')], 'ptr');
    return SIZE_OF[type] === 1 ? this.resize(value, type, false) : this.compute('bitcast', [value], type);
  }
}
