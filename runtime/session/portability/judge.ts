// Tells a failure from a difference that the program has a right to, and says what it assumes.
import type { SourceLocation } from '../../base/source-location';
import { DEVICE_TYPES } from '../../compiler/abi/enums';
import type { Kernel } from '../../compiler/kernel/kernel';
import { deviceName, vendorName } from '../../engine/api/device-queries';
import type { Finding } from '../../findings/finding';
import { findingAt, noteAt } from '../../observers/checks/wording';
import { DEVICE_MODELS } from '../../run/device-models';
import { scheduleOf } from '../../run/schedules';
import * as traits from './kernel-traits';
import { type Difference, differenceOf } from './output-difference';
import type { Refusal, Trial } from './trial';

export interface Judgement {
  readonly failure?: Finding;
  /** Failures on several models that agree in this and in their line are one finding. */
  readonly gist?: string;
  readonly remark?: string;
}

const SUB_GROUP_HINT =
  'Use `sub_group::get_local_range()` and `get_group_range()` in place of a constant, and do not count on having fewer sub-groups than lanes.';
const NO_DEVICE = 'no device satisfies the selector';
const ORDER_HINT = 'SYCL promises no order. Sort the results, put a barrier between the steps, or use two kernels.';

/** Longest first, since one name may start with another. */
const NAMES = Object.values(DEVICE_MODELS)
  .flatMap((model) => DEVICE_TYPES.flatMap((_, device) => [deviceName(model, device), vendorName(model, device)]))
  .sort((one, other) => other.length - one.length);

function withoutNames(text: string): string {
  return [...new Set(NAMES)].reduce((rest, name) => rest.replaceAll(name, 'DEVICE'), text);
}

const kernelsOf = (trial: Trial): Kernel[] => [...trial.kernels.keys()];

function failing(at: SourceLocation, message: string, rest: Partial<Finding> = {}): Finding {
  return { ...findingAt('not-portable', at, { message }), ...rest };
}

function saying(finding: Finding, assumption: string): Finding {
  return { ...finding, message: `${assumption}: ${finding.message}` };
}

/** The run's first error, or else its exit code as one. */
function failureOf({ errors, exitCode, end, printed }: Trial): Finding {
  const last = (printed.stderr.text.trim() || printed.stdout.text.trim()).split('\n').at(-1)!.slice(0, 100);
  return (
    errors[0] ?? failing(end, `the program ends with exit code ${exitCode}${last && `, after printing \`${last}\``}`)
  );
}

function refused({ at, assumes, but, hint }: Refusal): Judgement {
  return { failure: failing(at, `the program assumes ${assumes}, but ${but}`, { hint }), gist: assumes };
}

/** It caught the exception only to print it, and never came to its result. */
function gaveUp(plain: Trial, trial: Trial, { what, launchesBefore }: Refusal): boolean {
  const output = withoutNames(trial.printed.stdout.text + trial.printed.stderr.text);
  const result = withoutNames(plain.printed.stdout.text.trim().split('\n').at(-1)!);
  return (
    what !== '' && trial.launches === launchesBefore && output.includes(what) && !output.split('\n').includes(result)
  );
}

export function judgePlain(plain: Trial): Judgement {
  if (!plain.passed) return { failure: failureOf(plain) };
  return plain.launches === 0 ? { remark: 'It launches no kernel.' } : {};
}

/** A program that has asked for the size may rightly print it, or have sized its arrays by it. */
function knowsSubGroupSize({ asked, conditions }: Trial): boolean {
  const isOnlySize = DEVICE_MODELS[conditions.like ?? 'default'].subGroupSizes.length === 1;
  return asked.has('sub-group-size') || (isOnlySize && asked.has('sub-group-sizes'));
}

/** A finding in host code may have a note at the shuffle, which is where the assumption is. */
function atItsCause(finding: Finding): Finding {
  const { hint = SUB_GROUP_HINT, related } = finding;
  const cause = finding.launch ? undefined : related.find(({ message }) => message.includes('sub-group'));
  if (!cause) return { ...finding, hint };
  const notes = [...noteAt(finding, 'the value is used here'), ...related.filter((note) => note !== cause)];
  return { ...finding, file: cause.file, line: cause.line, column: cause.column, related: notes, hint };
}

/** Blames the size of the sub-groups if the same model, with the usual size, does not go wrong in this way. */
function judgeSubGroups(trial: Trial, withSize: (size: number) => Trial): Judgement | undefined {
  const usual = DEVICE_MODELS.default.subGroupSize;
  const resized = kernelsOf(trial).filter((each) => !each.requiredSubGroupSize && trial.kernels.get(each) !== usual);
  if (resized.length === 0) return undefined;
  const { title } = DEVICE_MODELS[trial.conditions.like!];
  const size = trial.kernels.get(resized[0]);
  const assumption = `the program assumes the size of its sub-groups, which is ${usual} by default but ${size} on ${title}`;
  const suspects = resized.filter((each) => traits.subGroupCollective(each) && !traits.showsSubGroups(each));
  const at = suspects.map(traits.subGroupCollective).at(0);
  if (!trial.passed) {
    if (!withSize(usual).passed) return undefined;
    const failure = saying(failureOf(trial), assumption);
    if (trial.errors.length > 0) return { failure: atItsCause(failure), gist: 'sub-groups' };
    const related = noteAt(trial.end, 'it ends here');
    const place = at ?? resized.map(traits.subGroupCollective).find(Boolean) ?? resized[0].location!;
    return { failure: failing(place, failure.message, { related, hint: SUB_GROUP_HINT }), gist: 'sub-groups' };
  }
  if (!at || knowsSubGroupSize(trial) || resized.some(traits.showsSubGroups)) return undefined;
  const rounds = resized.some(traits.computesWithFloats);
  const difference = differenceOf(withSize(usual), trial, { rounds, permutes: resized.some(traits.hasAtomics) });
  if (difference?.kind !== 'values') return undefined;
  const related = noteAt(difference.at, 'this prints it');
  return {
    failure: failing(at, `${assumption}: it ${difference.text}`, { related, hint: SUB_GROUP_HINT }),
    gist: 'sub-groups',
  };
}

/** For a run like a model, in the default order. `withSize` runs that again with other sub-groups. */
export function judgeModel(plain: Trial, trial: Trial, withSize: (size: number) => Trial): Judgement {
  const refusal = trial.refusals.at(-1);
  const [error] = trial.errors;
  if (refusal && (trial.passed ? gaveUp(plain, trial, refusal) : !error || trial.launches === refusal.launchesBefore))
    return refused(refusal);
  if (!plain.passed) return trial.passed ? {} : { failure: failureOf(trial) };
  if (error && /\bassumes\b/.test(error.message)) return { failure: error };
  if (refusal && error && !refusal.what) return refused(refusal);

  const difference = differenceOf(plain, trial, { rounds: false, permutes: false, mask: withoutNames });
  if (trial.passed && !difference) return {};
  const bySubGroups = judgeSubGroups(trial, withSize);
  if (bySubGroups) return bySubGroups;
  if (trial.passed) return { remark: refusal ? `It catches the exception: ${refusal.but}.` : remarkOn(difference!) };
  if (!error && trial.asked.size > 0 && trial.launches < plain.launches)
    return { remark: `It asks the device, and declines with exit code ${trial.exitCode}.` };
  const { title } = DEVICE_MODELS[trial.conditions.like!];
  const failure = failureOf(trial);
  if ((failure.message + trial.printed.stdout.text + trial.printed.stderr.text).includes(NO_DEVICE)) {
    const message = `the program assumes a device that its selector accepts, but a machine with ${title} has none`;
    const hint = 'Give other devices a low score rather than a negative one, or fall back on `default_selector_v`.';
    return {
      failure: failing(trial.lastAsked ?? failure, message, { related: noteAt(failure, 'it fails here'), hint }),
    };
  }
  const related = [...failure.related, ...noteAt(trial.lastAsked, 'its last query is here')];
  return {
    failure: saying({ ...failure, related }, `the program assumes other answers than ${title} gives to its queries`),
  };
}

function remarkOn({ kind, text }: Difference, when = ''): string {
  return `It ${text}${when}${kind === 'rounding' ? ', which rounding explains' : ''}.`;
}

/** For a run under a schedule, beside the same model's in the default order. */
export function judgeSchedule(ordered: Trial, trial: Trial): Judgement {
  const when = `when ${scheduleOf(trial.conditions.schedule).summary}`;
  const kernels = kernelsOf(trial);
  const [error] = trial.errors;
  if (error && /\bassumes\b/.test(error.message)) return { failure: error };
  if (trial.overdue) return { failure: saying(error, when) };
  const difference = differenceOf(ordered, trial, {
    rounds: kernels.some(traits.addsFloatsInAnyOrder),
    permutes: true,
  });
  if (trial.passed && difference?.kind !== 'values')
    return difference ? { remark: remarkOn(difference, ` ${when}`) } : {};

  const symptom = trial.passed ? failing(difference!.at ?? trial.end, `it ${difference!.text}`) : failureOf(trial);
  const shown = noteAt(symptom, trial.passed ? 'this prints it' : 'it fails here');
  const message = `${when}, ${symptom.message}`;
  // A checker's finding in a kernel has its own line, which is nearer the cause than any guess.
  if (error?.launch)
    return { failure: { ...error, message: `the program assumes an order of work-items: ${message}` } };
  const pair = kernels.map(traits.loadThenStore).find((each) => each?.store);
  if (pair) {
    const assumes = 'the program assumes an order in which no other work-item comes between this load and store';
    const related = [
      ...noteAt(pair.load?.line === pair.store!.line ? undefined : pair.load, 'the load is here'),
      ...shown,
    ];
    const hint =
      'A load and a store are two atomic operations. Use one, such as `+=` or `fetch_max`, or a `compare_exchange` loop.';
    return { failure: failing(pair.store!, `${assumes}: ${message}`, { related, hint }) };
  }
  const [atomic, ...others] = kernels.flatMap(traits.orderSensitiveAtomics);
  if (atomic) {
    const related = [...others.slice(0, 3).flatMap((at) => noteAt(at, 'or to this one')), ...shown];
    const assumes = 'the program assumes the order in which work-items come to this atomic';
    return { failure: failing(atomic, `${assumes}: ${message}`, { related, hint: ORDER_HINT }) };
  }
  const assumes = `the program assumes the order of ${trial.unordered ? 'commands that do not depend on each other' : 'its work-items'}`;
  const hint = trial.unordered ? 'Pass the event of one command to the other, or use an in-order queue.' : ORDER_HINT;
  return { failure: failing(trial.unordered ?? symptom, `${assumes}: ${message}`, { related: shown, hint }) };
}
