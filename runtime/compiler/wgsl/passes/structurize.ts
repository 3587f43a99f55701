// Turns a reducible graph into `if` and `loop`. WGSL has no labels, so a flag stands in for any other jump.
import { loopsOf, phisOf } from '../../kernel/control-flow';
import type { Block, KernelFunction, Value } from '../../kernel/ir';
import type { Leaves } from '../../kernel/leaves';
import { type If, mentions, newVariable, type Statement } from '../syntax/statement';
import type { ValuePlan } from '../analysis/value-plan';

/** Paths that have come to the end of `list`, and go on at `target`. */
interface OpenEnd {
  readonly list: Statement[];
  readonly target: Block;
  /** How many edges into `target` they stand for. */
  readonly edges: number;
}

interface Loop {
  readonly header: Block;
  readonly blocks: Set<Block>;
  readonly exits: OpenEnd[];
}

const edgesOf = (ends: OpenEnd[]): number => ends.reduce((sum, { edges }) => sum + edges, 0);

function onlyReturns(block: Block): boolean {
  const seen = new Set([block]);
  for (const { instructions, successors } of seen) {
    if (instructions.length > 0 || successors.length > 1) return false;
    if (successors.length === 0) return true;
    seen.add(successors[0]);
  }
  return false;
}

class Structurizer {
  private readonly loops: Map<Block, Set<Block>>;
  private readonly order: Map<Block, number>;

  constructor(
    kernel: KernelFunction,
    private readonly leaves: Leaves,
    private readonly plan: ValuePlan,
  ) {
    this.loops = loopsOf(kernel);
    this.order = new Map(kernel.blocks.map((block, index) => [block, index]));
  }

  /** Appends `block` and all that it dominates within the loop. */
  write(block: Block, list: Statement[], loop?: Loop): OpenEnd[] {
    for (;;) {
      const start = list.length;
      const isInnerLoop = this.loops.has(block) && block !== loop?.header;
      let ends = isInnerLoop ? this.writeLoop(block, list, loop) : this.writeBlock(block, list, loop);
      let next = this.firstComplete(ends, loop);
      for (; next && ends.some(({ target }) => target !== next); next = this.firstComplete(ends, loop)) {
        const arriving = ends.filter(({ target }) => target === next);
        const place = arriving.length === 1 ? arriving[0].list : this.guard(arriving, list, start).then;
        ends = [...ends.filter(({ target }) => target !== next), ...this.write(next, place, loop)];
      }
      if (!next) return ends;
      block = next;
    }
  }

  /** The earliest block whose every way in is among these ends. */
  private firstComplete(ends: OpenEnd[], loop?: Loop): Block | undefined {
    return this.targetsOf(ends).find((block) => {
      const entries = block.predecessors.filter((from) => !this.loops.get(block)?.has(from));
      return block !== loop?.header && entries.length === edgesOf(ends.filter(({ target }) => target === block));
    });
  }

  private targetsOf(ends: OpenEnd[]): Block[] {
    return [...new Set(ends.map(({ target }) => target))].sort((a, b) => this.order.get(a)! - this.order.get(b)!);
  }

  /** Appends to `place` an `if` that only these paths enter. They began at `start` of `list`. */
  private guard(paths: OpenEnd[], list: Statement[], start: number, place = list): If {
    const flag = newVariable('i1', 'taken');
    list.splice(start, 0, { kind: 'assign', target: flag, value: this.leaves.constant('i1', 0) });
    for (const path of paths) path.list.push({ kind: 'assign', target: flag, value: this.leaves.constant('i1', 1) });
    const guard: If = { kind: 'if', condition: flag, negated: false, then: [], else: [] };
    place.push(guard);
    return guard;
  }

  private writeBlock(block: Block, list: Statement[], loop?: Loop): OpenEnd[] {
    for (const instruction of block.instructions) {
      if (instruction.kind !== 'phi' && !this.plan.inlined.has(instruction)) {
        list.push({ kind: 'instruction', instruction });
      }
    }
    const [first, second] = block.successors;
    if (!first) return this.writeReturn(list);
    if (!second) return this.follow(block, first, list, loop);
    const branch: If = { kind: 'if', condition: block.terminator.operands[0], negated: false, then: [], else: [] };
    list.push(branch);
    return [...this.follow(block, first, branch.then, loop), ...this.follow(block, second, branch.else, loop)];
  }

  private writeReturn(list: Statement[]): OpenEnd[] {
    list.push({ kind: 'return' });
    return [];
  }

  private writeLoop(header: Block, list: Statement[], outer?: Loop): OpenEnd[] {
    const loop: Loop = { header, blocks: this.loops.get(header)!, exits: [] };
    const start = list.length;
    const body: Statement[] = [];
    list.push({ kind: 'loop', body });
    this.write(header, body, loop);

    let rest = list;
    const ends = this.targetsOf(loop.exits).flatMap((target, index, targets) => {
      const paths = loop.exits.filter((exit) => exit.target === target);
      const guard = index < targets.length - 1 ? this.guard(paths, list, start, rest) : undefined;
      const end = { list: guard?.then ?? rest, target, edges: edgesOf(paths) };
      rest = guard?.else ?? rest;
      return onlyReturns(target) ? this.writeReturn(end.list) : this.route(end, outer);
    });
    for (const exit of loop.exits) exit.list.push({ kind: 'break' });
    return ends;
  }

  private follow(from: Block, target: Block, list: Statement[], loop?: Loop): OpenEnd[] {
    // A loop's own test reads better as a `break`.
    if (onlyReturns(target) && from !== loop?.header) return this.writeReturn(list);
    this.assignPhis(from, target, list);
    // What the source does just before `break` or `return` stays in the loop, where it needs no flag.
    const hasOtherExit = loop?.header.successors.some((next) => next !== target && !loop.blocks.has(next));
    const leavesLoop = hasOtherExit && !loop?.blocks.has(target);
    const isStraight = target.predecessors.length === 1 && target.successors.length <= 1;
    if (leavesLoop && isStraight && target.instructions.every(({ kind }) => kind !== 'barrier')) {
      return this.writeBlock(target, list, loop);
    }
    return this.route({ list, target, edges: 1 }, loop);
  }

  /** An end that starts the next iteration stays open, so that all later code in the loop is guarded against it. */
  private route(end: OpenEnd, loop?: Loop): OpenEnd[] {
    if (loop && !loop.blocks.has(end.target)) {
      loop.exits.push(end);
      return [];
    }
    return [end];
  }

  /** The phis of a block change at once, so each is assigned only when no other still needs its old value. */
  private assignPhis(from: Block, to: Block, list: Statement[]): void {
    const index = to.predecessors.indexOf(from);
    const tested = to.terminator.operands.flatMap((condition) => mentions(condition, this.plan.inlined));
    const pending = phisOf(to)
      .map((phi) => ({ target: this.plan.variableOf(phi), value: phi.operands[index] }))
      .filter(({ target, value }) => target !== value)
      // A loop's counter comes last, where it can move into the head of a `for`.
      .sort((a, b) => Number(tested.includes(a.target)) - Number(tested.includes(b.target)));
    const isFree = (copy: (typeof pending)[number]): boolean =>
      pending.every((other) => other === copy || !mentions(other.value, this.plan.inlined).includes(copy.target));
    const deferred: Statement[] = [];
    while (pending.length > 0) {
      const free = pending.findIndex(isFree);
      const [{ target, value }] = pending.splice(Math.max(free, 0), 1);
      const next = free < 0 ? ({ ...target, name: `next_${target.name ?? 'value'}` } as Value) : target;
      list.push({ kind: 'assign', target: next, value });
      if (free < 0) deferred.push({ kind: 'assign', target, value: next });
    }
    list.push(...deferred);
  }
}

function jumpsAway(list: Statement[]): boolean {
  const last = list.at(-1);
  if (last?.kind === 'if') return jumpsAway(last.then) && jumpsAway(last.else);
  return last?.kind === 'break' || last?.kind === 'return';
}

/** Drops a `return` that ends the kernel anyway, and an `else` after a jump. */
function tidy(list: Statement[], endsKernel: boolean): Statement[] {
  const kept = endsKernel && list.at(-1)?.kind === 'return' ? list.slice(0, -1) : list;
  return kept.flatMap((statement, index): Statement[] => {
    if (statement.kind === 'loop') return [{ kind: 'loop', body: tidy(statement.body, false) }];
    if (statement.kind !== 'if') return [statement];
    const isLast = endsKernel && index === kept.length - 1;
    let [then, otherwise] = [tidy(statement.then, isLast), tidy(statement.else, isLast)];
    const swap = then.length === 0 || (jumpsAway(otherwise) && !(jumpsAway(then) && then.length <= otherwise.length));
    if (swap) [then, otherwise] = [otherwise, then];
    if (then.length === 0) return [];
    const branch = { ...statement, negated: statement.negated !== swap, then };
    return jumpsAway(then) ? [{ ...branch, else: [] }, ...otherwise] : [{ ...branch, else: otherwise }];
  });
}

export function structurize(kernel: KernelFunction, leaves: Leaves, plan: ValuePlan): Statement[] {
  const body: Statement[] = [];
  new Structurizer(kernel, leaves, plan).write(kernel.blocks[0], body);
  return tidy(body, true);
}
