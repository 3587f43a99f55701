// A hierarchical kernel's work-group scope must act as if it ran once. Every work-item runs it, so that all take the
// same path, but only the leader's side effects happen, between barriers.
import { Builder } from '../builder';
import { applyReplacements, jump, link, moveExit, newBlock, reorder, terminator } from '../control-flow';
import {
  type Block,
  FENCE_GLOBAL,
  FENCE_LOCAL,
  type Instruction,
  type KernelFunction,
  SIZE_OF,
  typeOf,
  type Value,
  type Variable,
} from '../ir';
import type { LoweredKernel } from '../kernel';
import { rootsOf, variableOf } from '../leaves';

/** The barriers at which the scope changes, and whether work-group scope follows each. */
export type ScopeBoundaries = ReadonlyMap<Value, boolean>;

function instructionsIn(kernel: KernelFunction, boundaries: ScopeBoundaries, groupScope: boolean): Instruction[] {
  const found: Instruction[] = [];
  const onEntry = new Map<Block, boolean>();
  for (const block of kernel.blocks) {
    let scope = onEntry.get(block) ?? false;
    for (const instruction of block.instructions) {
      scope = boundaries.get(instruction) ?? scope;
      if (scope === groupScope) found.push(instruction);
    }
    for (const successor of block.successors) onEntry.set(successor, scope);
  }
  return found;
}

function writes({ kind }: Instruction): boolean {
  return kind === 'store' || kind === 'copy' || kind === 'fill' || kind === 'atomic';
}

/** The variables that work-item scope writes. Of any other shared variable, each work-item can keep its own copy. */
export function writtenByWorkItems(kernel: KernelFunction, boundaries: ScopeBoundaries): Set<Variable | undefined> {
  const stores = boundaries.size === 0 ? [] : instructionsIn(kernel, boundaries, false).filter(writes);
  return new Set(stores.map(({ operands }) => variableOf(operands[0])));
}

export function leaveEffectsToLeader(kernel: LoweredKernel, boundaries: ScopeBoundaries): void {
  const isPrivate = (pointer: Value): boolean =>
    rootsOf(pointer).every((root) => variableOf(root)?.space === 'private');
  const effects = new Set(
    instructionsIn(kernel, boundaries, true).filter((each) =>
      writes(each) ? !isPrivate(each.operands[0]) : each.kind === 'service',
    ),
  );
  const builder = new Builder(kernel.leaves, kernel.blocks[0]);
  const replacements = new Map<Value, Value>();
  for (const block of kernel.blocks) {
    const exit = newBlock();
    moveExit(block, exit);
    builder.block = block;
    for (const instruction of block.instructions.splice(0)) {
      if (effects.has(instruction)) guard(builder, instruction, replacements);
      else builder.block.instructions.push(instruction);
    }
    moveExit(exit, builder.block);
  }
  reorder(kernel);
  applyReplacements(kernel, replacements);
}

function guard(builder: Builder, effect: Instruction, replacements: Map<Value, Value>): void {
  const { leaves } = builder;
  const position = (builder.position = effect.position);
  const barrier = (): Value =>
    builder.add({
      kind: 'barrier',
      type: 'void',
      operands: [leaves.i32(FENCE_LOCAL | FENCE_GLOBAL)],
      position,
      scope: 'work-group',
    });
  const [leaderOnly, after] = [newBlock(), newBlock()];
  barrier();
  builder.block.terminator = terminator('branch', [
    builder.compute('icmp.eq', [leaves.query('local-linear-id'), leaves.i32(0)]),
  ]);
  link(builder.block, leaderOnly);
  link(builder.block, after);
  jump(leaderOnly, after);

  builder.block = leaderOnly;
  const result = builder.add({ ...effect });
  const size = effect.type === 'void' ? 0 : SIZE_OF[effect.type];
  const relay = size > 0 ? leaves.address({ space: 'local', size, alignment: size }) : undefined;
  if (relay) builder.store(relay, result);
  builder.block = after;
  barrier();
  if (relay) replacements.set(effect, builder.load(typeOf(effect), relay));
}
