import type { FaultOf } from '../../../run/kernel-faults';
import type { AllocationKind } from '../../../base/allocation';
import { kernelElementName } from '../host/host-variables';
import { barriersOf, contentsOf, lineKey, readsAt } from '../subjects';
import { type Cause, causeIn, causeOf, reductionsInto, UNSPECIFIED_VALUE } from '../unwritten-words';
import { type Explanation, noteAt } from '../wording';
import type { Identity, Scene } from './scene';

type Uninitialized = FaultOf<'uninitialized'>;

const USES = { branch: 'decides a branch', address: 'decides an address', computation: 'goes into a result' };
const VARIABLE_HINT = 'Give the variable a value where it is declared.';
const USM_HINT = 'USM does not start at zero. Write it first, with `queue::memcpy`, `queue::fill` or a kernel.';
const REDUCTION_HINT =
  "A reduction combines its result with the variable's old value. Set that first, or pass " +
  '`sycl::property::reduction::initialize_to_identity{}`.';
const HINTS: Partial<Record<AllocationKind, string>> = {
  local:
    'Local memory does not start at zero. Let the work-items write it, then call `sycl::group_barrier` before reading.',
  buffer: 'A buffer made from a range alone has no values yet. Write the elements first.',
  'usm-device': USM_HINT,
  'usm-shared': USM_HINT,
  'usm-host': USM_HINT,
};

/** A fault that repeats for every work-item should cost little. */
const latest = new WeakMap<Scene, Identity<Uninitialized> & { readonly fault: Uninitialized }>();

/** There is one finding for each variable or allocation. */
export function identifyUninitialized(fault: Uninitialized, scene: Scene): Identity<Uninitialized> {
  const previous = latest.get(scene)?.fault;
  const repeats =
    previous &&
    previous.position === fault.position &&
    previous.shadow === fault.shadow &&
    previous.allocation === fault.allocation &&
    previous.variable?.declaredAt === fault.variable?.declaredAt;
  if (!repeats) latest.set(scene, { fault, ...identify(fault, scene) });
  return latest.get(scene)!;
}

function identify(fault: Uninitialized, scene: Scene): Identity<Uninitialized> {
  const { allocation, variable, position, readAt, group, shadow } = fault;
  if (shadow) return { key: `uninitialized-read ${lineKey(scene.run.allocations.hostShadows.origins.get(shadow).at)}` };
  const read = readsAt(readAt ?? position);
  const line = `uninitialized ${lineKey(position)}`;
  // Our headers' memory only passes on a value of the user's, which a finding with a name describes better.
  if (allocation?.kind === 'temporary') return { key: line, subjects: [line, read] };
  scene.run.findings.explain(line);
  const key = `uninitialized-read ${lineKey(variable?.declaredAt ?? allocation?.createdAt ?? readAt ?? position)}`;
  if (!allocation || allocation.kind === 'private') return { key, subjects: [] };
  return { key, subjects: [read, contentsOf(allocation), barriersOf(scene.view.launch, group)] };
}

export function explainUninitialized(fault: Uninitialized, scene: Scene): Explanation {
  const { allocation, address, variable, readAt, position, shadow } = fault;
  const { hostShadows, inherited } = scene.run.allocations;
  if (shadow) {
    const message = `${scene.culprit(fault)} uses ${UNSPECIFIED_VALUE}, and the value ${USES[fault.use]}`;
    return { message, ...causeOf(hostShadows.origins.get(shadow)) };
  }
  if (allocation?.kind === 'temporary') {
    return {
      message: 'a value that nothing has written is passed to this group algorithm or reduction',
      hint: "Every work-item's value is used. Give those with nothing to add the operation's identity, such as 0 for a sum.",
    };
  }
  let name = variable ? `\`${variable.name}\`` : 'a value';
  if (allocation && address !== undefined) {
    name = kernelElementName(scene.run.host, scene.view, allocation, address - fault.item * allocation.stride, 1);
  }
  if (scene.inReduction && name.startsWith('byte ')) name = 'its variable';
  const captured = variable?.declaredAt && hostShadows.origins.madeAt(variable.declaredAt);
  const cause: Cause = captured
    ? causeOf(captured)
    : variable?.declaredAt
      ? { related: noteAt(variable.declaredAt, `\`${variable.name}\` is declared here`) }
      : causeIn(allocation, allocation && inherited.get(allocation));
  const usual = (allocation && HINTS[allocation.kind]) ?? VARIABLE_HINT;
  return {
    message: `${scene.culprit(fault)} reads ${name}, which nothing has written, and the value ${USES[fault.use]}`,
    related: [
      ...(lineKey(readAt) === lineKey(position) ? [] : noteAt(readAt, 'the value is read here')),
      ...noteAt(
        scene.inReduction && allocation ? reductionsInto.get(allocation) : undefined,
        'the reduction is made here',
      ),
      ...cause.related,
    ],
    hint: scene.inReduction ? REDUCTION_HINT : (cause.hint ?? usual),
  };
}
