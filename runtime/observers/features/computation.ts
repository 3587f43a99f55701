// Tells a kernel that makes its results from one that only passes on what the host has computed.
import { latin1Text } from '../../base/bytes';
import { capturedViews } from '../../compiler/kernel/captures';
import type { Instruction, Value } from '../../compiler/kernel/ir';
import type { Kernel } from '../../compiler/kernel/kernel';
import type { Launch } from '../../compiler/kernel/launch';
import { isCast } from '../../compiler/kernel/operators';
import type { Run } from '../../run/run';

/** Changes are looked for in whole words, or one changed byte would be found among the inputs by chance. */
const WORD = 4;

function isComputed(value: Value): boolean {
  if (value.kind === 'compute') return !isCast(value.operator) || isComputed(value.operands[0]);
  return value.kind === 'query' || value.kind === 'select' || value.kind === 'phi';
}

function givesComputedValue(instruction: Instruction): boolean {
  switch (instruction.kind) {
    case 'store':
      return isComputed(instruction.operands[1]);
    case 'atomic':
      return (
        instruction.operation !== 'load' && (instruction.operation !== 'store' || isComputed(instruction.operands[1]))
      );
    case 'service':
      return instruction.operands.some(isComputed);
    default:
      return false;
  }
}

/** Whether it stores or prints the result of arithmetic, of a choice or of a question about its ids. */
export function computesValues(kernel: Kernel): boolean {
  return kernel.lower('optimised').blocks.some(({ instructions }) => instructions.some(givesComputedValue));
}

function changedPart(before: Uint8Array, after: Uint8Array): Uint8Array | undefined {
  const differs = (byte: number, at: number): boolean => byte !== before[at];
  const [first, last] = [after.findIndex(differs), after.findLastIndex(differs)];
  return first < 0 ? undefined : after.subarray(first - (first % WORD), last - (last % WORD) + WORD);
}

/**
 * Call this as a launch starts, and its result when it has finished. That says whether the kernel wrote more than a
 * copy of something that it was given: a transpose has no arithmetic on its values, and yet does.
 */
export function watchForNewContents(run: Pick<Run, 'host' | 'allocations'>, launch: Launch): () => boolean {
  const reached = capturedViews(launch, (address) => run.allocations.find(address)).flatMap(({ allocation }) =>
    allocation && allocation.kind !== 'local' ? [allocation] : [],
  );
  const contents = (): Uint8Array[] =>
    reached.map(({ address, size }) => run.host.memory.bytes.slice(address, address + size));
  const before = contents();
  const given = [...before, launch.closure];
  return () =>
    contents().some((after, index) => {
      const changed = changedPart(before[index], after);
      // Only strings have a search for a sequence.
      const sought = changed && latin1Text(changed);
      return sought !== undefined && !given.some((input) => latin1Text(input).includes(sought));
    });
}
