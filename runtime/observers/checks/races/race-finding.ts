import type { LaunchView, Site } from '../../../run/kernel-events';
import type { Finding, RelatedLocation } from '../../../findings/finding';
import type { Run } from '../../../run/run';
import { globalIdOf } from '../../../compiler/kernel/launch';
import type { SourceLocation } from '../../../base/source-location';
import type { Sources } from '../../../base/sources';
import { kernelElementName } from '../host/host-variables';
import { callNotes, findingAt, groupName, lineName, noteAt, workItemName } from '../wording';
import type { Race } from './race';
import { findAgreement } from './same-value';
import { findWeakAtomics } from './weak-atomics';

/** What the checker saw around a race, which tells one mistake from another. */
export interface Circumstances {
  /** The later work-item goes on to write what it read, as `+=` does. */
  readonly updates: boolean;
  /** The last barrier that the group passed, if it does not order this kind of memory. */
  readonly weakBarrier?: Site;
}

interface Diagnosis {
  readonly reason: string;
  readonly hint: string;
  readonly notes?: readonly RelatedLocation[];
}

const PASSIVE = { read: 'is read', write: 'is written', atomic: 'is used atomically' };
const ACTIVE = { read: 'reads it', write: 'writes it', atomic: 'uses it atomically' };
const NOUNS = { read: 'read', write: 'write', atomic: 'atomic operation' };
const COMBINE = 'Update it through a `sycl::atomic_ref`, or combine the values with `sycl::reduction`.';

function kindOf(site: Site): keyof typeof NOUNS {
  return site.kind === 'read' || site.kind === 'atomic' ? site.kind : 'write';
}

function barrierBetween({ sites }: LaunchView, from?: SourceLocation, to?: SourceLocation): boolean {
  if (!from || from.file !== to?.file) return false;
  return sites.some(
    (site) =>
      site.kind === 'barrier' &&
      site.scope === 'work-group' &&
      site.position?.file === from.file &&
      site.position.line > from.line &&
      site.position.line < to.line,
  );
}

function diagnoseAtomics(view: LaunchView, race: Race, both: boolean): Diagnosis {
  if (both) {
    const scope = race.earlier.group === race.later.group ? 'work_group' : 'device';
    return {
      reason: "the atomics' memory scope does not include both work-items",
      hint: `Give both operations \`sycl::memory_scope::${scope}\`.`,
    };
  }
  const barrier = view.launch.kind === 'nd-range' && race.earlier.group === race.later.group;
  const apart = barrier ? 'put a `sycl::group_barrier` between them' : 'move the plain access to a kernel of its own';
  return { reason: 'only one of the two is atomic', hint: `Use a \`sycl::atomic_ref\` for both, or ${apart}.` };
}

function diagnose(view: LaunchView, race: Race, { updates, weakBarrier }: Circumstances, sources: Sources): Diagnosis {
  const [earlier, later] = [view.sites[race.earlier.site], view.sites[race.later.site]];
  const sameGroup = race.earlier.group === race.later.group;
  const oneLine = earlier.position?.line === later.position?.line;
  if (sameGroup && weakBarrier) {
    const space = race.allocation.kind === 'local' ? 'local' : 'global';
    return {
      reason: `the barrier between them does not order ${space} memory`,
      hint: 'Use `sycl::group_barrier`, which orders both local and global memory.',
    };
  }
  if (earlier.kind === 'atomic' || later.kind === 'atomic')
    return diagnoseAtomics(view, race, earlier.kind === later.kind);
  const kernel = view.launch.kernel.lower('checked');
  const weak = findWeakAtomics(kernel, earlier.position, later.position);
  if (weak) return { reason: 'the atomic operations between them do not release and acquire', ...weak };
  const agreement = earlier.kind === later.kind && findAgreement(kernel, [earlier.position, later.position], sources);
  if (agreement === 'launch' || (agreement && sameGroup)) {
    const who = agreement === 'launch' ? 'all writers' : "all the group's writers";
    const leader = view.launch.kind === 'nd-range' ? ", such as the group's `leader()`" : '';
    return {
      reason: `${who} store the same value, which usually works, but is still a race`,
      hint: `Let only one work-item store it${leader}, or store it through a relaxed \`sycl::atomic_ref\`.`,
    };
  }
  if (updates) return { reason: "one update can overwrite the other's", hint: COMBINE };
  if (earlier.kind === later.kind && oneLine) {
    return {
      reason: 'nothing orders the two writes',
      hint: 'Give each work-item an element of its own, or use a `sycl::atomic_ref`. Even if all store the same value, let only one of them do it.',
    };
  }
  if (view.sites.some((site) => site.kind === 'atomic' && /load|store|exchange/.test(site.operation))) {
    return {
      reason: 'no barrier orders them, and no atomic that releases and acquires',
      hint:
        'A flag or lock orders other memory only if it is set with `memory_order::release` and read with ' +
        '`memory_order::acquire`, in a scope that includes both work-items. Within a group, a barrier does too.',
    };
  }
  if (view.launch.kind === 'range') {
    return {
      reason: 'work-items run in no particular order',
      hint: 'Write the results to a second array, or split the kernel in two where one step needs the other.',
    };
  }
  if (!sameGroup) {
    const groups = [race.later, race.earlier].map(({ group }) => groupName(view.launch, group));
    return {
      reason: `they are in ${groups.join(' and ')}, and a barrier orders only its own group`,
      hint: 'Write the results to a second array, or end the kernel here and go on in a second one.',
    };
  }
  if (view.launch.kind === 'hierarchical') {
    return {
      reason: 'the work-items of one `parallel_for_work_item` run in no particular order',
      hint: 'Split the `parallel_for_work_item` in two: the group waits at the end of each.',
    };
  }
  const [write, read] = earlier.kind === 'write' ? [earlier, later] : [later, earlier];
  if (read.kind === 'read' && barrierBetween(view, write.position, read.position)) {
    return {
      reason: "no barrier lies between the read and the next round's write",
      hint: 'Add a second `sycl::group_barrier` after the read, at the end of the loop.',
    };
  }
  return {
    reason: 'no work-group barrier lies between them',
    hint: oneLine
      ? 'Call `sycl::group_barrier` between one step and the next. Within a step, read into a variable, ' +
        'pass a barrier, and only then write.'
      : 'Call `sycl::group_barrier` between the two lines, where every work-item of the group reaches it.',
  };
}

export function describeRace(
  view: LaunchView,
  race: Race,
  around: Circumstances,
  { host, sources }: Pick<Run, 'host' | 'sources'>,
): Finding {
  const { launch, sites } = view;
  const fallback = launch.kernel.location ?? host.location();
  const [earlier, later] = [sites[race.earlier.site], sites[race.later.site]];
  const [here, there] = [later.position ?? fallback, earlier.position ?? fallback];
  const [first, second] = [race.earlier, race.later].map(({ group, item }) => workItemName(launch, group, item));
  const element = kernelElementName(host, view, race.allocation, race.address, race.size);
  const { reason, hint, notes = [] } = diagnose(view, race, around, sources);
  const weakBarrier = race.earlier.group === race.later.group ? around.weakBarrier : undefined;
  return findingAt('data-race', here, {
    message:
      `${element} ${PASSIVE[kindOf(later)]} by ${second} at line ${here.line} ` +
      `while ${first} ${ACTIVE[kindOf(earlier)]} at ${lineName(there, here)}; ${reason}`,
    related: [
      ...callNotes(later.position),
      ...noteAt(there, `the ${NOUNS[kindOf(earlier)]} by ${first}`),
      ...(earlier.position?.call === later.position?.call ? [] : callNotes(earlier.position)),
      ...noteAt(weakBarrier?.position, "this barrier's fence space leaves that memory out"),
      ...notes,
    ],
    hint,
    workItem: globalIdOf(launch, race.later.group, race.later.item),
  });
}
