// Finds what each pointer may point into, since WGSL names the array in every access.
import { instructionsOf, pointersOf } from '../../kernel/control-flow';
import type { Instruction, KernelFunction, Leaf, Value, Variable } from '../../kernel/ir';

/**
 * A variable, the closure, or the pointer at an offset in the closure. `captured` is any pointer that the closure
 * holds, and `stored` any that lay in global memory before the kernel started.
 */
export type Root = Variable | 'closure' | number | 'captured' | 'stored';

export class PointerRoots {
  /** Every root that an access may go through, or whose address space is asked for. */
  readonly accessed = new Set<Root>();
  private readonly roots = new Map<Value, Set<Root>>();
  /** The roots of the pointers in each variable. Memory from outside the kernel counts as one, since it may alias. */
  private readonly contents = new Map<Variable | 'closure' | 'outside', Set<Root>>([
    ['closure', new Set(['captured'])],
    ['outside', new Set(['stored'])],
  ]);
  private changed = true;

  constructor(kernel: KernelFunction) {
    const instructions = instructionsOf(kernel);
    const revivesPointers = instructions.some(
      (each) => each.type === 'ptr' && (each.kind === 'load' || each.kind === 'compute'),
    );
    const relevant = revivesPointers ? instructions : instructions.filter(({ type }) => type === 'ptr');
    while (this.changed) {
      this.changed = false;
      relevant.forEach((instruction) => this.visit(instruction));
    }
    const pointers = instructions.flatMap((each) => (each.kind === 'space' ? each.operands : pointersOf(each)));
    for (const pointer of pointers) this.add(this.accessed, this.of(pointer));
  }

  of(value: Value): Set<Root> {
    let roots = this.roots.get(value);
    if (!roots) this.roots.set(value, (roots = new Set(rootsOfLeaf(value as Leaf))));
    return roots;
  }

  private visit(instruction: Instruction): void {
    const { kind, type, operands } = instruction;
    if (kind === 'store' || kind === 'atomic') this.write(operands[0], this.of(operands[1]));
    if (kind === 'copy') this.write(operands[0], this.read(operands[1]));
    if (type === 'void' || type === 'i1' || kind === 'space') return;
    if (kind === 'load' || kind === 'atomic') return this.add(this.of(instruction), this.read(operands[0]));
    for (const source of kind === 'offset' ? [operands[0]] : operands) this.add(this.of(instruction), this.of(source));
  }

  private read(pointer: Value): Root[] {
    return [...this.of(pointer)].flatMap((root) => [...this.contentsOf(root)]);
  }

  private write(pointer: Value, stored: Iterable<Root>): void {
    for (const root of this.of(pointer)) this.add(this.contentsOf(root), stored);
  }

  private contentsOf(root: Root): Set<Root> {
    if (typeof root !== 'object') return this.contents.get(root === 'closure' ? root : 'outside')!;
    if (!this.contents.has(root)) this.contents.set(root, new Set(root.pointers?.map(({ target }) => target)));
    return this.contents.get(root)!;
  }

  private add(target: Set<Root>, roots: Iterable<Root>): void {
    const size = target.size;
    for (const root of roots) target.add(root);
    this.changed ||= target.size > size;
  }
}

function rootsOfLeaf(leaf: Leaf): Root[] {
  if (leaf.kind === 'address') return [leaf.variable];
  if (leaf.kind === 'closure') return ['closure'];
  return leaf.kind === 'argument' && ['ptr', 'i64', 'i32'].includes(leaf.type) ? [leaf.offset] : [];
}
