import { findMember } from '../../../compiler/llvm/source-type';
import type { FindingCode } from '../../../findings/finding';
import type { Command, Reduction, ReductionTrial } from '../../../run/command';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { lineKey } from '../subjects';
import { type Explanation, reportAt } from '../wording';
import { dryRun } from './dry-run';
import { Operands } from './operands';

/** A reduction in a loop is tried in its first launches only. */
const TRIALS_PER_PLACE = 3;

/** Gives nothing where the result cannot be worked out. */
type Combine = (x?: Uint8Array, y?: Uint8Array) => Uint8Array | undefined;

const ANY_ORDER = 'A device combines values and partial results in any order.';
const ONLY_COMBINE = `${ANY_ORDER} Do the work on each value, such as squaring it, in the kernel, and let the operation only combine.`;

function findLawBroken(combine: Combine, operands: Operands, samples: readonly Uint8Array[]): Explanation | undefined {
  const triples = samples.map((a, index) => [
    a,
    samples[(index + 1) % samples.length],
    samples[(index + 2) % samples.length],
  ]);
  const text = (value: Uint8Array): string => operands.text(value);
  for (const [a, b, c] of triples) {
    const [ab, bc] = [combine(a, b), combine(b, c)];
    const [left, right] = [combine(ab, c), combine(a, bc)];
    if (!left || !right || !operands.differ(left, right, [a, b, c], [ab!, bc!])) continue;
    return {
      message: `this reduction's operation is not associative: for ${text(a)}, ${text(b)} and ${text(c)} it gives ${text(left)} if the first two are combined first, and ${text(right)} if the last two are`,
      hint: ONLY_COMBINE,
    };
  }
  for (const [a, b] of triples) {
    const [ab, ba] = [combine(a, b), combine(b, a)];
    if (!ab || !ba || !operands.differ(ab, ba, [a, b])) continue;
    return {
      message: `this reduction's operation is not commutative: it gives ${text(ab)} for ${text(a)} and ${text(b)}, but ${text(ba)} in the other order`,
      hint: `${ANY_ORDER} The operation must treat its two operands alike.`,
    };
  }
  return undefined;
}

/** An identity need only suit the values that occur: 0 serves for the maximum of distances. */
function findIdentityAtFault(
  combine: Combine,
  operands: Operands,
  samples: readonly Uint8Array[],
  identity: Uint8Array,
): Explanation | undefined {
  const total = samples.slice(1).reduce<Uint8Array | undefined>(combine, samples.length > 1 ? samples[0] : undefined);
  for (const value of [total, identity]) {
    const result = combine(identity, value);
    if (!value || !result || !operands.differ(result, value, [identity, value])) continue;
    return {
      message: `${operands.text(identity)} is no identity for this reduction's operation: combined with ${operands.text(value)}, it gives ${operands.text(result)}`,
      hint:
        'A device may combine the identity in any number of times, so it must change nothing: 0 for a sum, 1 for a product, ' +
        "`std::numeric_limits<T>::lowest()` for a maximum and `max()` for a minimum. A starting value belongs in the reduction's variable.",
    };
  }
  return undefined;
}

/**
 * Tries a reduction's operation and identity on values that its kernel has combined. The results are worked out from
 * the operation's IR, so the program sees nothing of it.
 */
export class OperationChecker implements Observer {
  private readonly trials = new Map<string, number>();

  constructor(
    private readonly run: Pick<Run, 'findings' | 'host'>,
    private readonly wants: (code: FindingCode) => boolean,
  ) {}

  commandCompleted({ action }: Command): void {
    if (action.kind !== 'kernel') return;
    for (const reduction of action.reductions ?? []) if (reduction.trial) this.tryOut(reduction, reduction.trial);
  }

  private tryOut({ declaredAt }: Reduction, trial: ReductionTrial): void {
    const { findings, host } = this.run;
    const { probe, closure, identity } = trial;
    const key = `${probe.id} ${lineKey(declaredAt)} ${declaredAt.column}`;
    const count = this.trials.get(key) ?? 0;
    const samples = count < TRIALS_PER_PLACE ? trial.samples() : [];
    const pointer = findMember(probe.closureType, 'result')?.type;
    const operands = samples.length > 0 && pointer?.kind === 'pointer' && Operands.of(pointer.target);
    if (!operands) return;
    this.trials.set(key, count + 1);
    const combine: Combine = (x, y) => {
      const result = new Uint8Array(operands.size);
      return x && y && dryRun(probe.lower('optimised'), closure, [x.slice(), y.slice(), result], host.libm)
        ? result
        : undefined;
    };
    const broken = findLawBroken(combine, operands, samples);
    // Such an operation has no identity to ask for.
    if (broken) {
      if (this.wants('invalid-argument'))
        reportAt(findings, 'invalid-argument', declaredAt, () => ({ ...broken, severity: 'warning' }));
    } else if (identity && this.wants('wrong-identity')) {
      const wrong = findIdentityAtFault(combine, operands, samples, identity);
      if (wrong) reportAt(findings, 'wrong-identity', declaredAt, () => wrong);
    }
  }
}
