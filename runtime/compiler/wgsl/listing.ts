// Shaders for reading. No launch is known, so each is written for a typical one.
import { fileNameOf } from '../../base/source-location';
import { DEVICE_LIMITS } from '../abi/device-limits';
import type { KernelCatalogue } from '../kernel/catalogue';
import type { Kernel } from '../kernel/kernel';
import { product } from '../kernel/launch';
import { leavesOf } from '../kernel/leaves';
import type { Interval } from '../kernel/passes/intervals';
import type { SourceType } from '../llvm/source-type';
import { closureField } from './analysis/closure-layout';
import { needsOf } from './analysis/needs';
import { NeedsCpu } from './analysis/obstacles';
import { argumentKey, boundOf, type LaunchShape, type Memory, type PointerShape, type Target } from './shape';
import { writeShader } from './write-shader';

const TYPICAL_LOCAL_RANGES = [[1], [64], [8, 8], [4, 4, 4]];
const TYPICAL_SIZE = 1024;

/** A listing is never refused for its size. */
export const ANY_ADAPTER: Target = {
  software: false,
  listing: true,
  limits: {
    invocationsPerGroup: Infinity,
    groupSize: [Infinity, Infinity, Infinity],
    groupsPerDimension: Infinity,
    workgroupStorageBytes: Infinity,
    storageBindings: Infinity,
    bindingBytes: Infinity,
  },
};

/** A type that is named for its 64 bits is there to use them. */
function typicalBound(type: SourceType | undefined): Interval | undefined {
  return /int64|long long/.test(type?.name ?? '') ? undefined : boundOf(TYPICAL_SIZE);
}

export function typicalShape(kernel: Kernel): LaunchShape {
  const lowered = kernel.lower('optimised');
  const needs = needsOf(kernel);
  const dimensions = Math.max(0, ...leavesOf(lowered).map((leaf) => (leaf.kind === 'query' ? leaf.dimension + 1 : 0)));
  const localRange = kernel.requiredWorkGroupSize ?? TYPICAL_LOCAL_RANGES[dimensions];
  const memories: Memory[] = needs.followsPointers ? [{ kind: 'heap' }] : [];
  const pointers: Record<number, PointerShape> = {};
  const declared = needs.possiblePointers.filter((offset) => closureField(kernel, offset)?.type.kind === 'pointer');
  for (const offset of [...needs.pointers, ...declared]) {
    if (closureField(kernel, offset)?.accessor === 'local') {
      pointers[offset] = { memory: memories.push({ kind: 'local' }) - 1, start: 'zero' };
    } else if (needs.followsPointers) {
      pointers[offset] = { memory: 0, start: 'whole-words' };
    } else {
      pointers[offset] = { memory: memories.push({ kind: 'global' }) - 1, start: 'zero' };
    }
  }
  return {
    ...{ localRange, memories, pointers },
    padded: localRange.map(() => true),
    hasOffset: false,
    chunked: false,
    subGroupSize: kernel.requiredSubGroupSize ?? DEVICE_LIMITS.defaultSubGroupSize,
    closureSize: lowered.leaves.closureSize,
    constants: Object.fromEntries(needs.accessorOffsets.map((offset) => [offset, 0])),
    bounds: Object.fromEntries(
      needs.integers.map((each) => [argumentKey(each), typicalBound(closureField(kernel, each.offset)?.type)]),
    ),
    idBounds: localRange.map(() => boundOf(TYPICAL_SIZE)),
    subnormals: false,
  };
}

function listKernel(kernel: Kernel): string {
  const place = `${fileNameOf(kernel.location!.file)}:${kernel.location!.line}`;
  const comment = (text: string): string => `// ${text.replace(/\s+/g, ' ')}\n`;
  const title = comment(`Kernel ${kernel.name}${kernel.name === place ? '' : ` (${place})`}`);
  try {
    const shape = typicalShape(kernel);
    const size = `Shown for work-groups of ${shape.localRange.join(' x ')}. Each launch compiles in its own sizes.`;
    const remark = product(shape.localRange) > 1 ? comment(size) : '';
    return `${title}${remark}\n${writeShader(kernel, shape, ANY_ADAPTER).code}`;
  } catch (error) {
    if (!(error instanceof NeedsCpu)) throw error;
    return `${title}${comment(`It runs on the CPU because ${error.message}.`)}`;
  }
}

/** The WGSL of each of the user's kernels. Each is a module of its own. */
export function wgslListing(kernels: KernelCatalogue): string {
  const listed = kernels.all.filter(({ location }) => location).map(listKernel);
  return listed.length > 0 ? listed.join('\n') : '// This program has no kernels.\n';
}
