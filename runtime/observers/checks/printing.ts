import { instructionsOf } from '../../compiler/kernel/control-flow';
import type { Kernel } from '../../compiler/kernel/kernel';

const known = new WeakMap<Kernel, boolean>();

/** Whether the kernel has a `printf` or a stream. */
export function prints(kernel: Kernel): boolean {
  if (!known.has(kernel)) {
    const instructions = instructionsOf(kernel.lower('checked'));
    known.set(
      kernel,
      instructions.some((each) => each.kind === 'service' && /^(printf|stream_)/.test(each.service)),
    );
  }
  return known.get(kernel)!;
}
