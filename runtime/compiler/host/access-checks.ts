import { GRANULE_SHIFT } from '../abi/host-layout';
import type { LlvmInstruction } from '../llvm/instructions';
import type { Operand } from '../llvm/operands';
import { accessedSize, type LlvmType } from '../llvm/types';
import type { FunctionText } from './function-text';
import { indexedVariable } from './indexed-variables';
import { isLibraryFunction, type LibraryAccess, libraryAccesses } from './library-accesses';
import { isLibraryCode } from './library-code';
import type { PrivateObjects, Variant } from './private-objects';
import type { StackSlots } from './stack-slots';
import type { Call } from './unwinding';
import type { ValueUses } from './used-values';

type Access = LlvmInstruction & { kind: 'load' | 'store' | 'atomicrmw' | 'cmpxchg' };

/** The checks for values that may span granules. */
const RANGE_CHECKS = { load: 'copy', use: 'read', mask: 'read', store: 'write' } as const;
const LOAD_CHECKS = { copied: 'load', used: 'use', masked: 'mask' } as const;
/** The user's own `memcmp` may cover a struct's padding, which is nearly always shorter than this. */
const LONGER_THAN_PADDING = 8;

/** Writes the calls that check one function's accesses to memory. */
export class AccessChecks {
  /** Absent for library code, whose subscripts are not checked. */
  private readonly makers?: ReadonlyMap<string | undefined, LlvmInstruction>;

  constructor(
    private readonly text: FunctionText,
    private readonly variant: Variant,
    private readonly objects: PrivateObjects,
    private readonly slots: StackSlots,
    private readonly uses: ValueUses,
  ) {
    const { definition } = variant;
    if (isLibraryCode(definition)) return;
    this.makers = new Map(definition.blocks.flatMap((block) => block.instructions).map((each) => [each.result, each]));
  }

  before(access: Access): void {
    if (access.kind === 'load') return this.check(LOAD_CHECKS[this.uses.ofLoad(access)], access, access.type);
    if (access.kind === 'atomicrmw' && access.operation !== 'xchg') this.check('use', access, access.value.type);
    this.check('store', access, access.value.type);
  }

  /** The libraries are compiled already, so what they touch is checked here. */
  beforeLibraryCall({ callee, arguments: operands }: Call): void {
    const accesses = libraryAccesses(callee.text, operands, this.variant.definition.module);
    for (const access of accesses) this.checkLibraryAccess(access);
    for (const { kind, type, text } of isLibraryFunction(callee.text) ? operands : []) {
      const isKnown = (each: LibraryAccess): boolean =>
        each.pointer === text && (each.kind !== 'write' || each.size.length > 0);
      const unknownUse = !this.slots.isSlot(text) && !accesses.some(isKnown);
      if (kind === 'local' && type.kind === 'pointer' && unknownUse) this.text.call('lend', `ptr ${text}`);
    }
  }

  /** The bytes of a variable, which may be an array whose length is known only at run time. */
  sizeOfSlot(slot: string, otherwise: number): string | number {
    const maker = this.makers?.get(slot);
    return maker?.kind === 'alloca' && maker.count ? this.bytesIn(maker.type.size, maker.count) : otherwise;
  }

  private bytesIn(size: number, count: Operand): string {
    return this.text.compute(`mul i64 ${size}, ${this.text.wide(count)}`);
  }

  private check(kind: keyof typeof RANGE_CHECKS, { pointer, alignment }: Access, type: LlvmType): void {
    const { text, variant } = this;
    const size = accessedSize(type);
    if (size === 0) return;
    const access = `ptr ${pointer.text}, i32 ${size}`;
    const variable = this.makers && indexedVariable(pointer, this.makers, variant.definition.module);
    if (variable && variable.size >= size) {
      const extent = variable.count
        ? text.compute(`trunc i64 ${this.bytesIn(variable.size, variable.count)} to i32`)
        : variable.size;
      text.call('within', `${access}, ptr ${variable.name}, i32 ${extent}`);
    }
    if (this.slots.isPrivate(pointer.text) || this.objects.isPrivate(variant, pointer.text)) {
      // A pointer's mark is caught where the pointer is followed.
      const mayBeMark = kind === 'use' && size % 4 === 0 && type.kind !== 'pointer';
      if (mayBeMark && this.uses.mayHoldCopy(pointer.text)) text.call('use_copy', access);
    } else if (size <= Math.min(alignment, 1 << GRANULE_SHIFT)) text.call(kind, access);
    else text.call(RANGE_CHECKS[kind], `ptr ${pointer.text}, i64 ${size}`);
  }

  private checkLibraryAccess(access: LibraryAccess): void {
    const { text } = this;
    const pointer = `ptr ${access.pointer}`;
    if (access.kind === 'write-up-to') {
      const [start, end] = [access.pointer, access.end].map((bound) => text.compute(`ptrtoint ptr ${bound} to i64`));
      const size = text.compute(`sub i64 ${end}, ${start}`);
      text.call('compare', `${pointer}, i64 ${size}, i32 1`);
      return text.call('write', `${pointer}, i64 ${size}`);
    }
    if (access.kind === 'text') return text.call('read_text', pointer);
    if (access.kind === 'search') return text.call('search', `${pointer}, i64 ${text.wide(access.limit)}`);
    const [first = '1', ...factors] = access.size.map((size) => text.wide(size));
    const size = factors.reduce((product, factor) => text.compute(`mul i64 ${product}, ${factor}`), first);
    const shortestGap = access.kind === 'compare' ? `, i32 ${this.makers ? LONGER_THAN_PADDING : 1}` : '';
    text.call(access.kind, `${pointer}, i64 ${size}${shortestGap}`);
  }
}
