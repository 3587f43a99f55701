import type { AccessProblem, FaultOf } from '../../../run/kernel-faults';
import type { MemoryView } from '../../../compiler/kernel/captures';
import { groupIdOf, product } from '../../../compiler/kernel/launch';
import { elementName, extentOf, memoryName } from '../element-names';
import { allocationNotes, counted, type Explanation } from '../wording';
import type { Scene } from './scene';

type Subscript = FaultOf<'subscript'>;

function subscriptText({ of, dimension, index, extent }: Subscript, view: MemoryView | undefined): string {
  const elements = counted(extent, 'element');
  if (!view) return `index ${index} in an ${of} of ${elements}`;
  const { name, range, element } = view;
  if (of === 'accessor' && range.length > 1)
    return `index ${index} in dimension ${dimension} of \`${name}\`, which has ${elements}`;
  const flat = range.length === 1 && range[0] === extent && element.kind !== 'array';
  const whole = of === 'accessor' || (view.through === 'variable' && flat);
  return whole
    ? `\`${name}[${index}]\`, but \`${name}\` has ${elements}`
    : `index ${index} in an array of ${elements} within \`${name}\``;
}

function isRanged({ range, extents }: MemoryView): boolean {
  return range.some((size, at) => size !== extents[at]);
}

function isIndexSpace({ element, range }: MemoryView): boolean {
  return range.length === 0 && element.kind === 'record' && /^sycl::(id|range|item)$/.test(element.template);
}

export function explainBadAccess(fault: FaultOf<AccessProblem>, scene: Scene): Explanation {
  const { allocation, size, kind } = fault;
  const deed = `${scene.culprit(fault)} ${fault.write ? 'writes' : 'reads'}`;
  if (!allocation) {
    return {
      message: `${deed} through ${kind === 'null' ? 'a null pointer' : 'a pointer that points into no object'}`,
      hint: 'Set the pointer before the kernel captures it. A USM allocation function returns null when it fails.',
    };
  }
  // A work-item's variable is named as that of the first.
  const offset = fault.address - allocation.address - fault.item * allocation.stride;
  const address = allocation.address + offset;
  const view = scene.view.viewOf(allocation, fault.window?.address ?? address);
  if (allocation.kind === 'private' && (!view || isIndexSpace(view))) {
    const object = view ? `\`${view.name}\`` : 'a temporary object';
    return { message: `${deed} beyond the end of ${object}`, hint: dimensionHint(scene) };
  }
  const element = elementName(view, allocation, address, size);
  const related = allocationNotes(allocation);
  if (kind === 'freed') {
    const hint = 'Call `sycl::free` only after waiting for the last command that uses the memory.';
    return { message: `${deed} ${element} after the memory was freed`, related, hint };
  }
  if (kind === 'read-only') {
    const hint = 'Captures, constants and `read_only` accessors cannot be written. Do not cast `const` away.';
    return { message: `${deed} ${element}, which is read-only`, related, hint };
  }
  if (kind === 'read-only-accessor') {
    const hint =
      'Nothing orders this write with other commands, and it need never reach the host. ' +
      'Make the accessor `read_write`, and do not cast `const` away.';
    return {
      message: `${deed} ${element}, but this command has only \`read_only\` accessors to that buffer`,
      related,
      hint,
    };
  }
  const name = view ? memoryName(view, allocation) : 'that';
  const bounds = fault.window ?? allocation;
  const stride = view?.element.size || 1;
  const [start, count] = [address - bounds.address, bounds.size / stride];
  if (size > stride && start >= 0 && start < bounds.size) {
    const first = elementName(view, allocation, address, stride);
    return {
      message: `${deed} ${size} bytes from ${first} on, but ${name} ends ${counted(bounds.size - start, 'byte')} after that point, at byte ${bounds.size}`,
      related,
      hint: 'This access is wider than an element. Round the memory up to a multiple of its width, or handle the last elements one by one.',
    };
  }
  const what =
    view && size > stride ? `${size} bytes from ${elementName(view, allocation, address, stride)} on` : element;
  const hint = indexHint(
    scene,
    fault,
    size > stride ? start : start / stride,
    size > stride ? Infinity : count,
    product(scene.view.launch.globalRange),
  );
  return {
    message: `${deed} ${what}, but ${name} has ${extentOf(view, allocation)}`,
    related,
    hint: fault.window ? windowHint(view, hint) : hint,
  };
}

export function explainSubscript(fault: Subscript, scene: Scene): Explanation {
  const { allocation, dimension, index, extent } = fault;
  if (allocation?.kind === 'temporary') {
    return {
      message: `${scene.culprit(fault)} passes ${index} to a group function or reducer that takes indices below ${extent}`,
      hint: "A broadcast's source is a local id within the group, and a span's reducer has one element for each of the span's.",
    };
  }
  const view = allocation && scene.view.viewOf(allocation, fault.address - fault.item * allocation.stride);
  if (fault.of === 'array' && view && isIndexSpace(view)) {
    return {
      message: `${scene.culprit(fault)} asks \`${view.name}\` for dimension ${index}, but it has ${counted(extent, 'dimension')}`,
      hint: dimensionHint(scene),
    };
  }
  const ranged = fault.of === 'accessor' && view && isRanged(view);
  return {
    message: `${scene.culprit(fault)} uses ${subscriptText(fault, view)}`,
    related: allocationNotes(allocation),
    hint: ranged
      ? "A ranged accessor's indices count from its offset, and must stay below its range."
      : indexHint(scene, fault, index, extent, fault.of === 'accessor' ? scene.view.launch.globalRange[dimension] : 0),
  };
}

function windowHint(view: MemoryView | undefined, otherwise: string): string {
  return view && isRanged(view)
    ? 'A ranged accessor reaches only its range. Its `get_multi_ptr` points to the start of the buffer, so add the offset.'
    : `An accessor to a sub-buffer reaches only that sub-buffer, through a pointer too. ${otherwise}`;
}

function dimensionHint(scene: Scene): string {
  const dimensions = counted(scene.view.launch.globalRange.length, 'dimension');
  return `The dimensions of an id, a range or an item count from 0, and this kernel has ${dimensions}.`;
}

/** `workItems` is how many run along the same dimension as `extent`. */
function indexHint(
  scene: Scene,
  { allocation, group }: Subscript | FaultOf<AccessProblem>,
  index: number | bigint,
  extent: number,
  workItems: number,
): string {
  if (scene.inReduction) return "Give the reduction's span no more elements than its memory has.";
  if (index < 0) return 'The index is negative. Test for the edge before reaching for a neighbour.';
  const { launch } = scene.view;
  const isLocal = allocation?.kind === 'local';
  if (!isLocal && allocation?.kind !== 'private' && workItems > extent)
    return `The range has ${workItems} work-items. Guard the access with \`if (i < n)\`, or make the range and the data the same size.`;
  // In the first group, the local and the global id are the same.
  const fitsGroup = extent >= Math.min(...launch.localRange) && groupIdOf(launch, group).every((id) => id === 0);
  const local =
    'Index local memory by the local id, not the global one, and make it large enough for the whole work-group.';
  if (Number(index) !== extent) return isLocal ? local : 'Check the index, and the bounds of any loop around it.';
  const offByOne = `The index is one past the last, ${extent - 1}. Look for \`<=\` in place of \`<\`, or for a missing \`- 1\`.`;
  return isLocal && !fitsGroup ? `${local} ${offByOne}` : offByOne;
}
