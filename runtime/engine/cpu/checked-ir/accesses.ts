import {
  type AtomicOperation,
  type Instruction,
  type KernelForm,
  MEMORY_ORDERS,
  SIZE_OF,
  type Value,
} from '../../../compiler/kernel/ir';
import { constantOffset, isLeaf, numberOf, rootOf, rootsOf, spaceNumber } from '../../../compiler/kernel/leaves';
import { type ControlBlock, RECENT, REGION } from '../control-block';
import { Event } from '../../../run/kernel-events';
import { mayBeShared } from './analysis';
import { type Companions, INITIALIZED } from './companions';
import { ALWAYS, constant, type Emitter, word } from './emitter';
import type { Operand } from './program';
import type { UnspecifiedValues } from './unspecified';

/** A work-item gives way after this many rounds of waiting, in case it is waiting for another. */
const SPINS_BEFORE_YIELD = 256;
const NO_POINTER = constant('i64', 0);
const SMALL_OFFSET = 1 << 16;

/** Emits a kernel's loads, stores, copies and atomics with their checks. */
export class Accesses {
  private readonly checked: boolean;

  constructor(
    private readonly emitter: Emitter,
    private readonly parts: Companions,
    private readonly unspecified: UnspecifiedValues,
    private readonly control: ControlBlock,
    private readonly form: KernelForm,
  ) {
    this.checked = form !== 'optimised';
  }

  /** `guarded` is how many bytes to check from here: more where later loads continue this one, and 0 for those. */
  load(load: Instruction, guarded: number): void {
    const { emitter, parts } = this;
    const [pointer] = load.operands;
    const address = parts.get('value', pointer);
    if (guarded > 0) this.guard(pointer, word(guarded), false);
    const [base, offset] = this.split(pointer);
    const value = emitter.register(parts.typeOf('value', load));
    emitter.add({ kind: 'load', operands: [base], offset, result: value });
    parts.set('value', load, value);
    for (const part of parts.partsOf(load)) {
      if (part === 'region') parts.set(part, load, this.findRegion(address, value));
      if (part === 'shadow') parts.set(part, load, this.loadShadow(pointer, SIZE_OF[value.type]));
    }
    if (guarded > 0) this.accessed(pointer, word(guarded), false);
  }

  store({ operands: [pointer, stored] }: Instruction, guarded: number): void {
    const { emitter, parts } = this;
    const [address, value] = [parts.get('value', pointer), parts.get('value', stored)];
    const size = word(SIZE_OF[value.type]);
    if (guarded > 0) this.guard(pointer, word(guarded), true);
    const [base, offset] = this.split(pointer);
    emitter.add({ kind: 'store', operands: [base, value], offset });
    if (!this.checked) return;
    const shadow = parts.get('shadow', stored);
    this.storeShadow(pointer, size, shadow);
    if (shadow !== INITIALIZED && rootOf(pointer).kind !== 'argument')
      emitter.callout(this.unspecified.unwrittenShadow(stored), { kind: 'keep-origin' }, [address, size, shadow]);
    this.unspecified.keep(pointer, stored, size);
    if (stored.type === 'ptr') {
      const region = parts.get('region', stored);
      const target = emitter.lowHalf(value);
      emitter.callout(this.mayStray(target, region), { kind: 'keep-region' }, [address, target, region]);
    }
    this.accessed(pointer, size, true);
  }

  copy({ operands }: Instruction): void {
    const { emitter, parts } = this;
    const [target, source] = operands;
    const values = operands.map((operand) => parts.get('value', operand));
    this.guard(source, values[2], false);
    this.guard(target, values[2], true);
    emitter.add({ kind: 'copy', operands: values });
    if (!this.checked) return;
    emitter.add({
      kind: 'copy-shadow',
      operands: [...values, parts.get('region', target), parts.get('region', source)],
    });
    this.accessed(source, values[2], false);
    this.accessed(target, values[2], true);
  }

  fill({ operands }: Instruction): void {
    const [target, byte] = operands;
    const values = operands.map((operand) => this.parts.get('value', operand));
    const writes = byte.kind !== 'undefined';
    if (writes) this.guard(target, values[2], true);
    if (writes) this.emitter.add({ kind: 'fill', operands: values });
    if (this.checked) this.storeShadow(target, values[2], this.parts.get('shadow', byte));
    this.unspecified.keep(target, byte, values[2]);
    if (writes) this.accessed(target, values[2], true);
  }

  /** One work-item runs at a time, so plain operations are atomic. `loop` says that the work-item may be spinning. */
  atomic(
    atomic: Instruction & { kind: 'atomic' },
    takesTurns = false,
    loop?: { readonly writesMemory: boolean },
  ): void {
    const { emitter, parts } = this;
    const { operation, operands, asserted } = atomic;
    const [pointer] = operands;
    const [address, value, expected, order, scope] = operands.map((operand) => parts.get('value', operand));
    const size = SIZE_OF[value.type];
    const writes = operation !== 'load';

    if (takesTurns) {
      const updates = /^(add|sub|u?min|u?max)$/.test(operation) && numberOf(operands[1]) !== 0;
      const polls = loop !== undefined && !updates && operation !== 'store';
      emitter.suspend({ kind: 'turn', polls, writesMemory: loop?.writesMemory });
    }
    this.guard(pointer, word(size), writes, false);
    const old = parts.set('value', atomic, emitter.produce('load', value.type, [address]));
    if (this.checked && asserted) {
      const exact = asserted === 'global' || asserted === 'local';
      const space = word(spaceNumber(exact ? asserted : 'private'));
      const wrong = emitter.compute(exact ? 'icmp.ne' : 'icmp.eq', [this.spaceOf(pointer), space]);
      emitter.callout(wrong, { kind: 'wrong-space', asserted }, [address, parts.get('region', pointer)]);
    }
    const matches = operation === 'compare-exchange' ? emitter.sameBits(old, expected) : undefined;
    if (this.checked) {
      const wrote = matches
        ? emitter.produce('select', 'i32', [matches, word(Event.Wrote), word(0)])
        : word(writes ? Event.Wrote : 0);
      const detail = emitter.compute('or', [this.ordering(order, scope), wrote]);
      const relaxedWithin =
        numberOf(operands[3]) === MEMORY_ORDERS.indexOf('relaxed') ? numberOf(operands[4]) : undefined;
      const site = emitter.site({
        kind: 'atomic',
        operation,
        size,
        relaxedWithin,
        inLoop: takesTurns || loop !== undefined,
      });
      this.guard(pointer, word(size), writes, { site, detail });
      if (operation !== 'store' && operation !== 'exchange') {
        const shadow = this.loadShadow(pointer, size);
        emitter.callout(shadow, { kind: 'uninitialized', use: 'computation' }, [shadow]);
      }
    }
    if (writes) {
      const updated = matches
        ? emitter.produce('select', value.type, [matches, value, old])
        : this.combine(operation, old, value);
      emitter.add({ kind: 'store', operands: [address, updated] });
      if (this.checked) this.storeShadow(pointer, word(size), INITIALIZED);
      emitter.increase(this.control.progress, emitter.compute('xor', [emitter.sameBits(old, updated), ALWAYS]));
    }
    this.accessed(pointer, word(size), writes);
    if (loop && !takesTurns) this.yieldNowAndThen(loop.writesMemory);
  }

  /** The last word of an atomic's or a fence's event. */
  ordering(order: Operand, scope: Operand): Operand {
    if (order.kind === 'constant' && scope.kind === 'constant')
      return word(Number(order.value) | (Number(scope.value) << 4));
    return this.emitter.compute('or', [order, this.emitter.compute('shl', [scope, word(4)])]);
  }

  spaceOf(pointer: Value): Operand {
    if (this.checked) return this.wordAt(this.parts.get('region', pointer), REGION.space);
    const result = this.emitter.register('i32');
    this.emitter.callout(ALWAYS, { kind: 'find-space' }, [this.parts.get('value', pointer)], result);
    return result;
  }

  findRegion(storedAt: Operand, pointer: Operand): Operand {
    const { emitter, control } = this;
    const address = emitter.lowHalf(pointer);
    const bits = emitter.compute('lshr', [address, word(RECENT.shift - 2)]);
    const recent = this.wordAt(emitter.compute('and', [bits, word(4 * (RECENT.entries - 1))]), control.recentRecords);
    const [doubtful, found] = [this.mayStray(address, recent), emitter.register('i32')];
    emitter.callout(doubtful, { kind: 'find-region' }, [storedAt, address], found);
    return emitter.produce('select', 'i32', [doubtful, found, recent]);
  }

  /** False where the pointer is inside this region, and no stored pointer is outside its own. */
  private mayStray(pointer: Operand, region: Operand): Operand {
    const { emitter, control } = this;
    const offset = emitter.compute('sub', [pointer, this.wordAt(region, REGION.base)]);
    const outside = emitter.compute('icmp.uge', [offset, this.wordAt(region, REGION.size)]);
    return emitter.compute('or', [outside, emitter.compute('icmp.ne', [this.wordAt(word(control.strays)), word(0)])]);
  }

  private wordAt(address: Operand, offset = 0): Operand {
    const result = this.emitter.register('i32');
    this.emitter.add({ kind: 'load', operands: [address], offset, result });
    return result;
  }

  /** No allocation lies within `SMALL_OFFSET` of address 0, so such an offset from its base cannot have wrapped. */
  private split(pointer: Value): [base: Operand, offset: number] {
    const { base, offset } = constantOffset(pointer);
    return offset > 0 && offset < SMALL_OFFSET
      ? [this.parts.get('value', base), offset]
      : [this.parts.get('value', pointer), 0];
  }

  /** Without `countsAsProgress`, a group that does nothing but come here is set aside, or found to be stuck. */
  giveWay(countsAsProgress: boolean): void {
    if (countsAsProgress) this.emitter.increase(this.control.progress, word(1));
    this.emitter.suspend({ kind: 'spin' });
  }

  private yieldNowAndThen(countsAsProgress: boolean): void {
    const { emitter, control } = this;
    emitter.when(
      emitter.compute('icmp.uge', [emitter.increase(control.spins, word(1)), word(SPINS_BEFORE_YIELD)]),
      () => {
        emitter.add({ kind: 'store', operands: [word(control.spins), word(0)] });
        this.giveWay(countsAsProgress);
      },
    );
  }

  private combine(operation: AtomicOperation, old: Operand, value: Operand): Operand {
    const { emitter } = this;
    const float = value.type === 'f32' || value.type === 'f64';
    switch (operation) {
      case 'add':
      case 'sub':
        return emitter.compute(float ? `f${operation}` : operation, [old, value]);
      case 'and':
      case 'or':
      case 'xor':
        return emitter.compute(operation, [old, value]);
      case 'min':
      case 'max':
      case 'umin':
      case 'umax': {
        const less = float ? 'fcmp.olt' : operation[0] === 'u' ? 'icmp.ult' : 'icmp.slt';
        const replaces = emitter.compute(less, operation.endsWith('min') ? [value, old] : [old, value]);
        return emitter.produce('select', value.type, [replaces, value, old]);
      }
      default:
        return value;
    }
  }

  private guard(
    pointer: Value,
    size: Operand,
    write: boolean,
    event?: false | { site: number; detail: Operand },
  ): void {
    if (!this.checked) return;
    const { emitter, parts } = this;
    const shared = mayBeShared(pointer);
    if (!shared && isInsideVariable(pointer, size, write)) return;
    const site =
      event === false || !shared ? undefined : (event?.site ?? emitter.site({ kind: write ? 'write' : 'read' }));
    const [address, region] = [parts.get('value', pointer), parts.get('region', pointer)];
    const given = rootsOf(pointer).every(isLeaf) ? NO_POINTER : parts.get('value', rootOf(pointer));
    const operands = [address, size, region, event ? event.detail : size, given];
    emitter.add({
      kind: 'guard',
      operands,
      write,
      site,
      callout: emitter.calloutIndex({ kind: 'bad-access', write }, [address, size, region, given]),
    });
  }

  private loadShadow(pointer: Value, size: number): Operand {
    const { emitter, parts } = this;
    const result = emitter.register('i64');
    const origin = emitter.origins.push({ readAt: emitter.position });
    emitter.add({
      kind: 'load-shadow',
      operands: [parts.get('value', pointer), parts.get('region', pointer)],
      result,
      size,
      origin,
    });
    return result;
  }

  private storeShadow(pointer: Value, size: Operand, shadow: Operand): void {
    this.emitter.add({
      kind: 'store-shadow',
      operands: [this.parts.get('value', pointer), size, this.parts.get('region', pointer), shadow],
    });
  }

  private accessed(pointer: Value, size: Operand, write: boolean): void {
    if (this.form !== 'debuggable' || !mayBeShared(pointer)) return;
    this.emitter.add({
      kind: 'accessed',
      operands: [this.parts.get('value', pointer), size, this.parts.get('region', pointer)],
      write,
    });
  }
}

function isInsideVariable(pointer: Value, size: Operand, write: boolean): boolean {
  const { base, offset } = constantOffset(pointer);
  if (base.kind !== 'address' || size.kind !== 'constant' || (write && base.variable.space === 'constant'))
    return false;
  return offset >= 0 && offset + (Number(size.value) >>> 0) <= base.variable.size;
}
