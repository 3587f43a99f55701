// Answers `address_space_cast`. A launch's shape says which of the closure's pointers are to local memory.
import { applyReplacements, instructionsOf } from '../../kernel/control-flow';
import type { Value } from '../../kernel/ir';
import type { LoweredKernel } from '../../kernel/kernel';
import { spaceNumber } from '../../kernel/leaves';
import { NeedsCpu } from '../analysis/obstacles';
import { PointerRoots, type Root } from '../analysis/pointer-roots';
import type { LaunchShape } from '../shape';

function spacesOf(root: Root, { pointers, memories }: LaunchShape): string[] {
  if (typeof root === 'object') return [root.space];
  if (root === 'closure') return ['private'];
  if (root === 'stored') return ['global'];
  const candidates = root === 'captured' ? Object.values(pointers) : [pointers[root]];
  return candidates.flatMap((pointer) => (pointer ? memories[pointer.memory].kind : []));
}

export function settleAddressSpaces(kernel: LoweredKernel, shape: LaunchShape): void {
  const questions = instructionsOf(kernel).filter(({ kind }) => kind === 'space');
  if (questions.length === 0) return;
  const roots = new PointerRoots(kernel);
  const answers = new Map<Value, Value>();
  for (const question of questions) {
    const spaces = [...roots.of(question.operands[0])].flatMap((root) => spacesOf(root, shape));
    if (new Set(spaces.map(spaceNumber)).size > 1) {
      throw new NeedsCpu('it casts a pointer whose address space is known only at run time', question.position);
    }
    answers.set(question, kernel.leaves.i32(spaceNumber(spaces[0])));
  }
  applyReplacements(kernel, answers);
}
