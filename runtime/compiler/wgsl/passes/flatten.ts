// Clang branches for `&&`, `||` and `?:`. Where little is skipped, an expression reads better and runs no slower.
import { Builder } from '../../kernel/builder';
import { phisOf, removePredecessor, terminator } from '../../kernel/control-flow';
import type { Block, Value } from '../../kernel/ir';
import type { LoweredKernel } from '../../kernel/kernel';
import { isDivision, isMathFunction } from '../../kernel/operators';
import { simplify } from '../../kernel/passes/simplify';
import { isPure } from '../analysis/value-plan';

const MOST_SPECULATED = 6;

function isCheapArm(block: Block): boolean {
  const isCheap = (each: Value): boolean =>
    isPure(each) && !(each.kind === 'compute' && (isMathFunction(each.operator) || isDivision(each.operator)));
  return (
    block.predecessors.length === 1 && block.instructions.length <= MOST_SPECULATED && block.instructions.every(isCheap)
  );
}

const incoming = (phi: Value, to: Block, from: Block): Value => phi.operands[to.predecessors.indexOf(from)];

function choose(builder: Builder, condition: Value, ifTrue: Value, ifFalse: Value): Value {
  if (ifTrue === ifFalse) return ifTrue;
  const [no, yes] = [builder.leaves.constant('i1', 0), builder.leaves.constant('i1', 1)];
  const opposite = (): Value => builder.compute('xor', [condition, yes]);
  if (ifFalse === no) return ifTrue === yes ? condition : builder.compute('and', [condition, ifTrue]);
  if (ifTrue === yes) return builder.compute('or', [condition, ifFalse]);
  if (ifTrue === no) return ifFalse === yes ? opposite() : builder.compute('and', [opposite(), ifFalse]);
  if (ifFalse === yes) return builder.compute('or', [opposite(), ifTrue]);
  return builder.select(condition, ifTrue, ifFalse);
}

/**
 * Takes in the arm on one side of the block's branch, if that arm can go on to where the other side goes.
 * The phis there choose between the two ways in.
 */
function absorbArm(block: Block, side: number, builder: Builder): boolean {
  const [arm, shared] = [block.successors[side], block.successors[1 - side]];
  if (!isCheapArm(arm) || !arm.successors.includes(shared)) return false;
  const [condition] = block.terminator.operands;
  const bySide = (inArm: Value, otherwise: Value): Value =>
    side === 0 ? choose(builder, condition, inArm, otherwise) : choose(builder, condition, otherwise, inArm);

  block.instructions.push(...arm.instructions);
  for (const phi of phisOf(shared)) {
    phi.operands[shared.predecessors.indexOf(arm)] = bySide(incoming(phi, shared, arm), incoming(phi, shared, block));
  }
  const towardsShared = builder.leaves.constant('i1', arm.successors[0] === shared ? 1 : 0);
  const [second] = arm.terminator.operands;
  block.terminator = second ? terminator('branch', [bySide(second, towardsShared)]) : terminator('jump');
  removePredecessor(shared, block);
  takeEdges(arm, block);
  return true;
}

function takeEdges(arm: Block, block: Block): void {
  block.successors = arm.successors;
  for (const { predecessors } of arm.successors) predecessors[predecessors.indexOf(arm)] = block;
  [arm.successors, arm.predecessors] = [[], []];
}

/** Where both arms are cheap and meet again, one of them runs before the branch, which leaves a single arm. */
function hoistArm(block: Block): boolean {
  const [first, second] = block.successors;
  const meet = [first, second].every((arm) => isCheapArm(arm) && arm.successors.length === 1);
  if (!meet || first.successors[0] !== second.successors[0]) return false;
  block.instructions.push(...second.instructions);
  takeEdges(second, block);
  block.successors = [first, ...block.successors];
  return true;
}

export function flattenBranches(kernel: LoweredKernel): void {
  for (let changed = true; changed;) {
    changed = false;
    for (const block of kernel.blocks.toReversed()) {
      if (block.successors.length < 2) continue;
      const builder = new Builder(kernel.leaves, block);
      hoistArm(block);
      if (absorbArm(block, 0, builder) || absorbArm(block, 1, builder)) changed = true;
    }
    if (changed) simplify(kernel);
  }
}
