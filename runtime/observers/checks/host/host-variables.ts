// What the host's variables say about an address: its name in the source, and the extent of the object around it.
import type { LaunchView } from '../../../run/kernel-events';
import type { HostProcess } from '../../../run/host-process';
import { type MemoryView, viewOfValue } from '../../../compiler/kernel/captures';
import { product } from '../../../compiler/kernel/launch';
import { POINTER_SIZE, readPointer } from '../../../compiler/llvm/data-layout';
import { findMember, type RecordType, type SourceType } from '../../../compiler/llvm/source-type';
import type { Allocation } from '../../../base/allocation';
import type { ByteRange } from '../../../run/command';
import { contains } from '../byte-ranges';
import { elementName, memoryName } from '../element-names';

export interface HostView extends MemoryView {
  /** For a pointer, the size of one element. */
  readonly size: number;
  /** False where it may be part of something larger, as the target of a pointer or a reference may. */
  readonly whole: boolean;
  /** It is the target of a `shared_ptr`. */
  readonly counted?: boolean;
  /** For a vector's elements: how many bytes it has room for. */
  readonly capacity?: number;
}

const MAX_DEPTH = 4;

function objectAt(address: number, element: SourceType): Omit<HostView, 'name' | 'through' | 'whole'> {
  return { element, address, range: [], extents: [], size: element.size };
}

class ViewCollector {
  readonly views: HostView[] = [];

  constructor(private readonly memory: DataView) {}

  addVariable(name: string, type: SourceType, address: number, whole: boolean, depth: number): void {
    if (type.kind !== 'pointer' || !type.reference) {
      this.views.push({ ...objectAt(address, type), name, through: 'variable', whole });
    }
    this.addTargets(name, type, address, depth);
  }

  /** Adds what an object points to. */
  private addTargets(name: string, type: SourceType, address: number, depth: number): void {
    if (depth > MAX_DEPTH || address + type.size > this.memory.byteLength) return;
    if (type.kind === 'record') return this.addMemberTargets(name, type, address, depth);
    if (type.kind !== 'pointer') return;
    const target = readPointer(this.memory, address);
    if (target === 0) return;
    if (name === 'this' && type.target.kind === 'record') {
      for (const member of type.target.members) {
        this.addVariable(member.name || 'this', member.type, target + member.offset, false, depth + 1);
      }
    } else if (type.reference) {
      this.addVariable(name, type.target, target, false, depth + 1);
    } else {
      this.views.push({ ...objectAt(target, type.target), name, through: 'pointer', whole: false });
    }
  }

  private addMemberTargets(name: string, type: RecordType, address: number, depth: number): void {
    if (type.template === 'std::vector') return this.addElements(name, type, address);
    const smart = /^std::(unique|shared)_ptr$/.test(type.template) ? findMember(type, '__ptr_') : undefined;
    if (smart) {
      const index = this.views.length;
      this.addTargets(name, smart.type, address + smart.offset, depth);
      if (this.views[index]) this.views[index] = { ...this.views[index], counted: type.template === 'std::shared_ptr' };
      return;
    }
    if (/^(std|sycl)::/.test(type.template)) return;
    for (const member of type.members) {
      this.addTargets(member.name ? `${name}.${member.name}` : name, member.type, address + member.offset, depth + 1);
    }
  }

  private addElements(name: string, vector: RecordType, at: number): void {
    const [begin, end] = [findMember(vector, '__begin_'), findMember(vector, '__end_')];
    if (begin?.type.kind !== 'pointer' || !end) return;
    const address = readPointer(this.memory, at + begin.offset);
    const size = readPointer(this.memory, at + end.offset) - address;
    const element = begin.type.target;
    if (address === 0 || size < 0 || size % element.size !== 0) return;
    const range = [size / element.size];
    const limit = findMember(vector, '__cap_');
    const capacity = limit && readPointer(this.memory, at + limit.offset) - address;
    this.views.push({
      name,
      through: 'variable',
      element,
      address,
      range,
      extents: range,
      size,
      whole: true,
      capacity,
    });
  }
}

/** The memory that the host's variables name, those of the innermost frame first, and members last. */
export function hostViews(host: HostProcess): HostView[] {
  const collector = new ViewCollector(host.memory.view);
  for (const { name, type, address } of [...host.stack().flatMap((frame) => frame.variables()), ...host.globals()]) {
    collector.addVariable(name, type, address, true, 0);
  }
  return collector.views.sort((a, b) => Number(a.name.includes('.')) - Number(b.name.includes('.')));
}

export function hostViewOf(
  host: HostProcess,
  allocation: Allocation | undefined,
  address: number,
): HostView | undefined {
  const views = hostViews(host);
  if (allocation) {
    const inside = views.filter((view) => view.through === 'pointer' || view.range.length > 0);
    const start = inside.find((view) => view.address === allocation.address);
    const view = start ?? inside.find((view) => contains(allocation, view.address));
    return view && { ...view, allocation };
  }
  const around = views.find((view) => view.through === 'variable' && contains(view, address));
  if (around) return around;
  // A pointer has no extent, so it counts only if no other object starts between it and the address.
  const nearest = views.filter((view) => view.address <= address).sort((a, b) => b.address - a.address)[0];
  const isArguments = nearest?.element.kind === 'pointer' && nearest.address !== address;
  return nearest?.through === 'pointer' && !isArguments ? nearest : undefined;
}

/** The host accessor that covers this address, if a variable holds one. */
export function hostAccessorAt(host: HostProcess, address: number): MemoryView | undefined {
  for (const { name, through, element, address: at } of hostViews(host)) {
    if (through !== 'variable' || element.kind !== 'record' || element.template !== 'sycl::host_accessor') continue;
    if (at + element.size > host.memory.bytes.length) continue;
    const view = viewOfValue(name, element, host.memory.view, at, () => undefined);
    const size = view && product(view.extents) * view.element.size;
    if (size && contains({ address: view.address, size }, address)) return view;
  }
  return undefined;
}

export function hostElementName(
  host: HostProcess,
  allocation: Allocation | undefined,
  address: number,
  size = 1,
): string {
  const view = hostViewOf(host, allocation, address);
  return elementName(view, allocation, address, view?.range.length === 0 && size > view.element.size ? 1 : size);
}

/** The host's name stands in where the kernel has none, as for a reduction's result or a pointer kept in memory. */
export function kernelElementName(
  host: HostProcess,
  view: LaunchView,
  allocation: Allocation,
  address: number,
  size: number,
): string {
  const named = view.viewOf(allocation, address) ?? hostViewOf(host, allocation, address);
  return elementName(named, allocation, address, size);
}

export function hostMemoryName(host: HostProcess, allocation: Allocation | undefined, address: number): string {
  return memoryName(hostViewOf(host, allocation, address), allocation);
}

function holds(type: SourceType, template: RegExp): boolean {
  if (type.kind === 'array') return holds(type.element, template);
  if (type.kind !== 'record') return false;
  return template.test(type.template) || type.members.some((member) => holds(member.type, template));
}

/** The variables that a host task's closure points to, except those that threads may share safely. */
export function objectsReachedFrom(host: HostProcess, closure: ByteRange): HostView[] {
  const { view } = host.memory;
  const words = Array.from({ length: Math.floor(closure.size / POINTER_SIZE) }, (_, index) =>
    readPointer(view, closure.address + POINTER_SIZE * index),
  );
  if (words.length === 0) return [];
  const views = hostViews(host);
  const direct = views.filter((object) => words.some((word) => contains(object, word)));
  if (direct.some(({ element }) => holds(element, /^std::(\w*mutex|atomic\w*|promise)$/))) return [];
  const owners = new Set(direct.map(({ name }) => name));
  const reached = views.filter(({ name }) => owners.has(name) || owners.has(name.split('.')[0]));
  return reached.filter(
    ({ element }) => !holds(element, /^(sycl::(queue|event|buffer|context|device)|std::basic_\w*stream)$/),
  );
}
