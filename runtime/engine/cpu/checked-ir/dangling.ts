import { pointersOf } from '../../../compiler/kernel/control-flow';
import type { Instruction, KernelFunction, Variable } from '../../../compiler/kernel/ir';
import { isLeaf, rootOf, rootsOf } from '../../../compiler/kernel/leaves';
import { findEscaped, hasEndedAt, variablesBehind } from '../../../compiler/kernel/lifetimes';
import type { Companions } from './companions';
import { type Emitter, word } from './emitter';
import type { Placement } from './placement';

/** Makes a callout where an access is to a variable whose block or function has ended. */
export class DanglingChecks {
  private escaped?: Variable[];

  constructor(
    private readonly emitter: Emitter,
    private readonly parts: Companions,
    private readonly placement: Placement,
    private readonly kernel: KernelFunction,
  ) {}

  check(access: Instruction): void {
    const { emitter, parts } = this;
    pointersOf(access).forEach((pointer, index) => {
      if (rootOf(pointer).kind === 'argument') return;
      const loaded = rootsOf(pointer).every(isLeaf) ? [] : (this.escaped ??= [...findEscaped(this.kernel)]);
      const ended = [...variablesBehind(pointer), ...loaded].filter((each) => hasEndedAt(each, access.position));
      if (ended.length === 0) return;
      const region = parts.get('region', pointer);
      const matches = ended.map((each) =>
        emitter.compute('icmp.eq', [region, word(this.placement.place(each).region)]),
      );
      const write = index === 0 && access.kind !== 'load';
      emitter.callout(
        matches.reduce((one, other) => emitter.compute('or', [one, other])),
        { kind: 'dangling', write },
        [region],
      );
    });
  }
}
