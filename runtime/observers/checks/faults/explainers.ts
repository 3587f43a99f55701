import { codeOf } from '../../../compiler/kernel/value-checks';
import type { FindingCode } from '../../../findings/finding';
import type { FaultOf, KernelFault } from '../../../run/kernel-faults';
import { memoryName } from '../element-names';
import { lineKey } from '../subjects';
import { allocationNotes, type Explanation } from '../wording';
import { explainDivergence, explainOtherRound, identifyDivergence, identifyOtherRound } from './barrier-divergence';
import { explainBadAccess, explainSubscript } from './bounds';
import { explainEndlessLoop, explainLivelock } from './endless';
import { explainHostMemory } from './host-memory';
import type { Identity, Scene } from './scene';
import { explainStarvation } from './starvation';
import { explainDangling, explainForeignPrivate, explainFormerPrivate } from './stray-pointers';
import { explainUninitialized, identifyUninitialized } from './uninitialized';
import { explainValue } from './values';

export interface Explainer<Fault extends KernelFault> {
  readonly code: FindingCode | ((fault: Fault) => FindingCode);
  /** The code that switches the check off, if it is another. */
  readonly check?: FindingCode;
  /** Runs for every repeat, so it must be quick. */
  readonly identify?: (fault: Fault, scene: Scene) => Identity<Fault>;
  readonly explain: (fault: Fault, scene: Scene) => Explanation;
}

/** Explains a fault that has no details. */
function saying(deed: string, hint?: string): Explainer<KernelFault>['explain'] {
  return (fault, scene) => ({ message: `${scene.culprit(fault)} ${deed}`, ...(hint && { hint }) });
}

function nameOf({ allocation, address }: FaultOf<'wrong-space' | 'misaligned'>, { view }: Scene): string {
  return memoryName(allocation && view.viewOf(allocation, address), allocation);
}

export const EXPLAINERS: { readonly [Kind in KernelFault['kind']]: Explainer<FaultOf<Kind>> } = {
  'out-of-bounds': { code: 'out-of-bounds', explain: explainBadAccess },
  null: { code: 'out-of-bounds', explain: explainBadAccess },
  freed: { code: 'use-after-free', explain: explainBadAccess },
  'read-only': { code: 'crash', check: 'out-of-bounds', explain: explainBadAccess },
  'read-only-accessor': { code: 'read-only-write', explain: explainBadAccess },
  'foreign-private': { code: 'wrong-address-space', explain: explainForeignPrivate },
  'former-private': { code: 'use-after-free', explain: explainFormerPrivate },
  dangling: { code: 'use-after-free', explain: explainDangling },
  'host-memory': { code: 'device-access-to-host-memory', explain: explainHostMemory },
  subscript: { code: 'out-of-bounds', explain: explainSubscript },
  uninitialized: { code: 'uninitialized-read', identify: identifyUninitialized, explain: explainUninitialized },
  'barrier-divergence': { code: 'barrier-divergence', identify: identifyDivergence, explain: explainDivergence },
  'other-round': { code: 'barrier-divergence', identify: identifyOtherRound, explain: explainOtherRound },
  'division-by-zero': {
    code: 'division-by-zero',
    explain: saying(
      'divides an integer by zero',
      'Test the divisor before `/` or `%`. A GPU does not trap: it goes on with an arbitrary result.',
    ),
  },
  value: { code: ({ check }) => codeOf(check), explain: explainValue },
  'wrong-space': {
    code: 'wrong-address-space',
    explain(fault, scene) {
      const { kind } = fault.allocation;
      if (kind === 'private') {
        return {
          message: `${scene.culprit(fault)} uses an atomic on ${nameOf(fault, scene)}, which is in its own private memory`,
          related: allocationNotes(fault.allocation),
          hint: 'No other work-item sees this variable. If it is a copy, make the `atomic_ref` from the element itself, or from a reference to it (`auto &`).',
        };
      }
      const actual = kind === 'local' ? 'local' : 'global';
      return {
        message: `${scene.culprit(fault)} uses an atomic for ${fault.asserted} memory on ${nameOf(fault, scene)}, which is in ${actual} memory`,
        hint: `Give the \`atomic_ref\` \`address_space::${actual}_space\`, or leave its last template argument out.`,
      };
    },
  },
  misaligned: {
    code: 'misaligned-access',
    // Every line of a kernel that follows one bad pointer shows the same mistake.
    identify: (fault, scene) => ({
      key: `misaligned-access ${lineKey(scene.view.launch.kernel.location ?? scene.placeOf(fault))} ${nameOf(fault, scene)}`,
    }),
    explain: (fault, scene) => ({
      message:
        `${scene.culprit(fault)} uses a value that must start at a multiple of ${fault.alignment} bytes, but it starts at ` +
        `byte ${fault.address - fault.allocation.address} of the memory behind ${nameOf(fault, scene)}`,
      related: allocationNotes(fault.allocation),
      hint: `Round the offset up to a multiple of ${fault.alignment} bytes before the cast, or read the value with \`memcpy\` or \`vec::load\`.`,
    }),
  },
  'non-uniform': {
    code: 'non-uniform-argument',
    explain(fault, scene) {
      const { called, argument, numbers } = fault;
      const difference = numbers
        ? `${argument} as ${numbers.own}, but the first work-item of its group gives ${numbers.leaders}`
        : `${argument} differently from the first work-item of its group`;
      return {
        message: `${scene.culprit(fault)} calls \`${called}\` and gives ${difference}`,
        hint: /^(group_broadcast|shift_group|permute_group)/.test(called)
          ? 'All must give the same value. To let each work-item choose its own source, use `select_from_group`.'
          : 'The whole group works on one range, so all must give the same arguments. Compute them from the group id, not the local or global id.',
      };
    },
  },
  assertion: {
    code: 'assertion-failed',
    explain: (fault, scene) => ({ message: `${scene.culprit(fault)} fails the assertion \`${fault.expression}\`` }),
  },
  abort: { code: 'crash', explain: saying('calls `abort`') },
  unreachable: {
    code: 'crash',
    explain(fault, scene) {
      if (!fault.ends) return saying('reaches code that is marked as unreachable')(fault, scene);
      const { name } = fault.position!.call;
      const what = name.startsWith('lambda at') ? 'this lambda' : `\`${name}\``;
      const hint = 'Every path through a function that returns a value must end in `return`.';
      return saying(`reaches the end of ${what} without a \`return\``, hint)(fault, scene);
    },
  },
  'wild-access': {
    code: 'crash',
    explain: () => ({
      message: "this kernel used an address outside the program's memory",
      hint: 'Run it with every check on to find the line.',
    }),
  },
  starved: { code: 'deadlock', explain: explainStarvation },
  livelock: { code: 'deadlock', explain: explainLivelock },
  'endless-loop': { code: 'deadlock', explain: explainEndlessLoop },
};
