// Turns a control-flow graph into WebAssembly's nested blocks and loops.
import { Dominators } from '../../../base/graph';
import type { ProgramBlock } from '../checked-ir/program';
import type { WasmFunction } from '../../../base/wasm-writer';

/** The edges that stay within one stretch of a kernel: a suspension leaves it. */
export const edgesOf = (block: ProgramBlock): readonly ProgramBlock[] =>
  block.exit.kind === 'suspend' ? [] : block.successors;

export interface BlockWriter {
  /** Writes a block's operations, and leaves a branch's condition on the stack. For an exit, it records the new state. */
  body(block: ProgramBlock): void;
  /** Counts a round of a loop, and leaves on the stack whether it is time to poll. */
  countRound(): void;
  /** `block` is where the work-item goes on. By default that is the start of the stretch. */
  poll(block?: ProgramBlock): void;
}

/** Writes `order`, a reverse post-order, so that control falls out of the end when a block has no edges. */
export function writeStructured(code: WasmFunction, order: readonly ProgramBlock[], writer: BlockWriter): void {
  const dominators = new Dominators(order, edgesOf);
  const isBackward = (from: ProgramBlock, to: ProgramBlock): boolean =>
    dominators.indexOf(to) <= dominators.indexOf(from);
  const reducible = order.every((from) =>
    edgesOf(from).every((to) => !isBackward(from, to) || dominators.dominates(to, from)),
  );
  code.open('block');
  if (reducible) writeNested(code, order, dominators, writer);
  else writeDispatched(code, order, writer);
  code.op('end');
}

export function pollNowAndThen(code: WasmFunction, writer: Omit<BlockWriter, 'body'>): void {
  writer.countRound();
  code.rarely();
  writer.poll();
  code.op('end');
}

/** Ramsey's method from "Beyond Relooper": each block is written inside its immediate dominator. */
function writeNested(
  code: WasmFunction,
  order: readonly ProgramBlock[],
  dominators: Dominators<ProgramBlock>,
  writer: BlockWriter,
): void {
  const headers = new Set<ProgramBlock>();
  const forwardEdges = new Map<ProgramBlock, number>();
  for (const from of order) {
    for (const to of edgesOf(from)) {
      if (dominators.indexOf(to) <= dominators.indexOf(from)) headers.add(to);
      else forwardEdges.set(to, (forwardEdges.get(to) ?? 0) + 1);
    }
  }
  const joins = new Map<ProgramBlock | undefined, ProgramBlock[]>();
  for (const block of order.filter((each) => (forwardEdges.get(each) ?? 0) > 1)) {
    const parent = dominators.parentOf(block);
    joins.set(parent, [...(joins.get(parent) ?? []), block]);
  }

  // What a branch to each open construct leads to, outermost first. The first is the way out.
  const labels: (ProgramBlock | undefined)[] = [undefined];
  // Which of the labels are loops. Rounds are counted on the way back, so that every way out has done the round's work.
  const loops = new Set<number>();
  const open = (kind: 'block' | 'loop' | 'if', target?: ProgramBlock): void =>
    void (labels.push(target), code.open(kind));
  const close = (): void => void (labels.pop(), loops.delete(labels.length), code.op('end'));
  // A stack of work rather than recursion, since a long kernel's dominator tree is very deep.
  const work: (() => void)[] = [];
  const later = (...steps: (() => void)[]): void => void work.push(...steps.reverse());

  const goTo = (target: ProgramBlock): void => {
    const label = labels.lastIndexOf(target);
    if (label < 0) return write(target);
    const depth = labels.length - 1 - label;
    if (loops.has(label)) {
      writer.countRound();
      code.branchRarely(depth + 1);
    }
    code.op('br', depth);
  };
  const write = (block: ProgramBlock): void => {
    if (headers.has(block)) {
      // V8 unrolls only a loop with no call in it, so this one is left to poll, and then entered again.
      open('loop');
      open('block');
      loops.add(labels.length);
      open('loop', block);
      later(close, close, () => (writer.poll(block), code.op('br', 0)), close);
    }
    for (const join of (joins.get(block) ?? []).toReversed()) {
      open('block', join);
      later(close, () => write(join));
    }
    writer.body(block);
    const [first, second] = edgesOf(block);
    if (!first) code.op('br', labels.length - 1);
    else if (!second) later(() => goTo(first));
    else {
      if (block.exit.kind === 'branch' && block.exit.rare) {
        labels.push(undefined);
        code.rarely();
      } else open('if');
      later(
        () => goTo(first),
        close,
        () => goTo(second),
      );
    }
  };
  write(order[0]);
  while (work.length > 0) work.pop()!();
}

/** Resuming in the middle of a loop can give it two entries. Then every edge goes through one switch. */
function writeDispatched(code: WasmFunction, order: readonly ProgramBlock[], writer: BlockWriter): void {
  const next = code.local('i32');
  const indices = new Map(order.map((block, index) => [block, index]));
  code.i32(0).set(next).open('loop');
  pollNowAndThen(code, writer);
  for (let count = 0; count < order.length; count++) code.open('block');
  code.get(next).op('br_table', order.length - 1, ...order.keys());
  order.forEach((block, index) => {
    const toLoop = order.length - 1 - index;
    const goTo = (target: ProgramBlock, depth: number): void => {
      const at = indices.get(target)!;
      if (at > index) code.op('br', depth + at - index - 1);
      else
        code
          .i32(at)
          .set(next)
          .op('br', depth + toLoop);
    };
    code.op('end');
    writer.body(block);
    const [first, second] = edgesOf(block);
    if (second) {
      code.open('if');
      goTo(first, 1);
      code.op('end');
    }
    if (first) goTo(second ?? first, 0);
    else code.op('br', toLoop + 1);
  });
  code.op('end');
}
