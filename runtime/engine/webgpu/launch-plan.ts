// Reads a launch's closure to find which allocations it uses, and so the shape of its shader.
import { groupRange, type Launch } from '../../compiler/kernel/launch';
import { readScalar, writeScalar } from '../../compiler/kernel/operators';
import { readPointer, readUnsigned } from '../../compiler/llvm/data-layout';
import type { Allocation } from '../../base/allocation';
import type { AllocationTable } from '../../run/allocation-table';
import { closureField } from '../../compiler/wgsl/analysis/closure-layout';
import { isSubnormal } from '../../compiler/wgsl/syntax/expression';
import type { KernelNeeds } from '../../compiler/wgsl/analysis/needs';
import { NeedsCpu } from '../../compiler/wgsl/analysis/obstacles';
import {
  argumentKey,
  boundOf,
  type LaunchShape,
  type Memory,
  type PointerShape,
  type Shader,
  toXyz,
} from '../../compiler/wgsl/shape';
import type { AdapterLimits } from '../../platform/gpu/protocol';

/** Bindings that are kept free for the kernel's large constants. */
const SPARE_BINDINGS = 2;

export interface LaunchPlan {
  readonly shape: LaunchShape;
  /** The allocations in each of the shape's memories, in the order of their addresses. */
  readonly contents: readonly (readonly Allocation[])[];
}

export interface Extent {
  readonly start: number;
  readonly size: number;
}

export type Xyz = [number, number, number];

const viewOf = ({ closure }: Launch): DataView => new DataView(closure.buffer, closure.byteOffset, closure.length);

function findTargets(launch: Launch, needs: KernelNeeds, allocations: AllocationTable): Map<number, Allocation> {
  const closure = viewOf(launch);
  const targets = new Map<number, Allocation>();
  for (const offset of [...needs.pointers, ...needs.possiblePointers]) {
    const address = readPointer(closure, offset);
    const allocation = allocations.find(address);
    if (allocation && !allocation.freed) targets.set(offset, allocation);
    else if (address !== 0 && needs.pointers.includes(offset)) {
      const name = closureField(launch.kernel, offset)?.name;
      throw new NeedsCpu(`${name ? `\`${name}\`` : 'a capture'} points to ${allocation ? 'freed' : 'host'} memory`);
    }
  }
  return targets;
}

export function planLaunch(
  launch: Launch,
  needs: KernelNeeds,
  allocations: AllocationTable,
  limits: AdapterLimits,
): LaunchPlan {
  const closure = viewOf(launch);
  const targets = findTargets(launch, needs, allocations);
  const global = new Set([...targets.values()].filter(({ kind }) => kind !== 'local'));
  const usesHeap = needs.followsPointers || global.size > limits.storageBindings - SPARE_BINDINGS;
  const isReachable = (each: Allocation): boolean =>
    global.has(each) || (needs.followsPointers && each.kind.startsWith('usm'));
  const memories: Memory[] = usesHeap ? [{ kind: 'heap' }] : [];
  const contents = usesHeap ? [allocations.live().filter(isReachable)] : [];

  const pointers: Record<number, PointerShape> = {};
  for (const [offset, allocation] of targets) {
    const isInHeap = usesHeap && allocation.kind !== 'local';
    let memory = isInHeap ? 0 : contents.findIndex(([first]) => first === allocation);
    if (memory < 0) {
      memory = contents.push([allocation]) - 1;
      memories.push(allocation.kind === 'local' ? { kind: 'local', size: allocation.size } : { kind: 'global' });
    }
    const bytes = closure.getUint32(offset, true) - allocation.address;
    pointers[offset] = { memory, start: bytes % 4 !== 0 ? 'bytes' : bytes !== 0 || isInHeap ? 'whole-words' : 'zero' };
  }

  const sizeAt = (offset: number): number => readUnsigned(closure, offset);
  const fixed = [...needs.localRanges, ...needs.accessorOffsets.filter((offset) => sizeAt(offset) === 0)];
  const { localRange, globalRange, globalOffset, subGroupSize } = launch;
  const shape: LaunchShape = {
    ...{ localRange, subGroupSize, memories, pointers },
    padded: globalRange.map((extent, dimension) => extent % localRange[dimension] !== 0),
    hasOffset: globalOffset.some((offset) => offset !== 0),
    chunked: groupRange(launch).some((groups) => groups > limits.groupsPerDimension),
    closureSize: launch.closure.length,
    constants: Object.fromEntries(fixed.map((offset) => [offset, sizeAt(offset)])),
    bounds: Object.fromEntries(
      needs.integers.map((each) => [argumentKey(each), boundOf(Number(readScalar(closure, each.offset, each.type)))]),
    ),
    idBounds: groupRange(launch).map((groups, at) => boundOf(globalOffset[at] + groups * localRange[at])),
    subnormals: needs.floats.some((offset) => isSubnormal(closure.getFloat32(offset, true))),
  };
  return { shape, contents };
}

/** Splits the work-groups into dispatches within the adapter's limit. */
export function dispatchesOf(launch: Launch, { groupsPerDimension }: AdapterLimits): { first: Xyz; groups: Xyz }[] {
  const [xs, ys, zs] = toXyz(groupRange(launch)).map((count) =>
    Array.from({ length: Math.ceil(count / groupsPerDimension) }, (_, index) => {
      const first = index * groupsPerDimension;
      return { first, count: Math.min(groupsPerDimension, count - first) };
    }),
  );
  return zs.flatMap((z) =>
    ys.flatMap((y) =>
      xs.map((x) => ({ first: [x.first, y.first, z.first] as Xyz, groups: [x.count, y.count, z.count] as Xyz })),
    ),
  );
}

/** The contents of the shader's uniform buffer. `extents` says which addresses each memory covers. */
export function packArguments(shader: Shader, launch: Launch, extents: readonly Extent[], firstGroup: Xyz): Uint8Array {
  const bytes = new Uint8Array(shader.parameterBytes);
  const [view, closure] = [new DataView(bytes.buffer), viewOf(launch)];
  for (const { parameter, at } of shader.parameters) {
    const put = (word: number, index = 0): void => view.setUint32(at + 4 * index, word, true);
    switch (parameter.kind) {
      case 'argument': {
        // Floats move as integers, which keeps the bits of a NaN.
        const type = parameter.type === 'f32' ? 'i32' : parameter.type === 'f64' ? 'i64' : parameter.type;
        writeScalar(view, at, type, readScalar(closure, parameter.offset, type));
        break;
      }
      case 'query': {
        const { query, dimension } = parameter;
        put(
          (query === 'group-range'
            ? groupRange(launch)
            : query === 'global-range'
              ? launch.globalRange
              : launch.globalOffset)[dimension],
        );
        break;
      }
      case 'start':
        put((closure.getUint32(parameter.offset, true) - extents[parameter.memory].start) / parameter.unit);
        break;
      case 'address':
        put(extents[parameter.memory].start);
        break;
      case 'size':
        put(extents[parameter.memory].size);
        break;
      case 'first-group':
        firstGroup.forEach(put);
        break;
      case 'closure':
        bytes.set(launch.closure, at);
        break;
      case 'zero':
        break;
    }
  }
  return bytes;
}
