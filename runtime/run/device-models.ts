// The devices that SYCL Scope can pass for. docs/portability.md says where each value comes from.
import type { LaunchOrder } from '../base/launch-order';
import type { SourceLocation } from '../base/source-location';
import { type Aspect, DEVICE_LIMITS } from '../compiler/abi/device-limits';
import { DEVICE_TYPES } from '../compiler/abi/enums';

/** Sizes of memory are in bytes. Lists by dimension start with SYCL's last, which varies fastest. */
export interface DeviceModel {
  /** What messages call it. */
  readonly title: string;
  readonly type: (typeof DEVICE_TYPES)[number];
  readonly vendor?: { readonly name: string; readonly id: number };
  readonly maxWorkGroupSize: number;
  /** Where a dimension allows fewer work-items than a whole work-group. */
  readonly maxWorkItemSizes?: readonly number[];
  readonly maxGroupCounts?: readonly number[];
  readonly subGroupSizes: readonly number[];
  /** What a kernel gets that requires no size. */
  readonly subGroupSize: number;
  readonly localMemSize: number;
  readonly memBaseAddrAlign: number;
  readonly maxParameterSize?: number;
  readonly maxMemAllocSize?: number;
  /** The aspects that SYCL Scope's own devices have, and this one does not. */
  readonly lacks: readonly Aspect[];
  /** Atomics are only relaxed, and reach no further than a work-group. */
  readonly weakAtomics?: boolean;
  readonly computeUnits: number;
  readonly progress: LaunchOrder['progress'];
  /** What runs at once: on each of so many cores, at most so many work-groups and sub-groups. Others wait to start. */
  readonly resident?: { readonly cores: number; readonly groups: number; readonly subGroups?: number };
}

const KIB = 1 << 10;
const INTEL = { name: 'Intel(R) Corporation', id: 0x8086 };
const USM_ATOMICS = ['usm_atomic_host_allocations', 'usm_atomic_shared_allocations'] as const;

const MINIMAL = {
  title: 'a minimal device',
  type: 'gpu',
  maxWorkGroupSize: 256,
  subGroupSizes: [1],
  subGroupSize: 1,
  localMemSize: 32 * KIB,
  memBaseAddrAlign: 128,
  maxParameterSize: 1024,
  lacks: ['fp16', 'fp64', 'atomic64', ...USM_ATOMICS],
  computeUnits: 1,
  progress: 'work-group',
  resident: { cores: 1, groups: 1 },
} as const;

const MODELS = {
  'intel-igpu': {
    title: 'an Intel Iris Xe GPU',
    type: 'gpu',
    vendor: INTEL,
    maxWorkGroupSize: 512,
    subGroupSizes: [8, 16, 32],
    subGroupSize: 16,
    localMemSize: 64 * KIB,
    memBaseAddrAlign: 128,
    maxParameterSize: 2048,
    lacks: ['fp64', ...USM_ATOMICS],
    computeUnits: 96,
    progress: 'sub-group',
    resident: { cores: 6, groups: 112, subGroups: 112 },
  },
  nvidia: {
    title: 'an NVIDIA Turing GPU',
    type: 'gpu',
    vendor: { name: 'NVIDIA Corporation', id: 0x10de },
    maxWorkGroupSize: 1024,
    maxWorkItemSizes: [1024, 1024, 64],
    maxGroupCounts: [2 ** 31 - 1, 65535, 65535],
    subGroupSizes: [32],
    subGroupSize: 32,
    localMemSize: 48 * KIB,
    memBaseAddrAlign: 512,
    maxParameterSize: 4000,
    lacks: ['usm_atomic_host_allocations'],
    computeUnits: 40,
    progress: 'work-item',
    resident: { cores: 40, groups: 16, subGroups: 32 },
  },
  amd: {
    title: 'an AMD CDNA2 GPU',
    type: 'gpu',
    vendor: { name: 'AMD Corporation', id: 0x1002 },
    maxWorkGroupSize: 1024,
    maxGroupCounts: [2 ** 32 - 1, 65535, 65535],
    subGroupSizes: [64],
    subGroupSize: 64,
    localMemSize: 64 * KIB,
    memBaseAddrAlign: 256,
    maxParameterSize: 4000,
    lacks: [],
    computeUnits: 104,
    progress: 'sub-group',
    resident: { cores: 104, groups: 32, subGroups: 32 },
  },
  cpu: {
    title: "a CPU under Intel's OpenCL",
    type: 'cpu',
    vendor: INTEL,
    maxWorkGroupSize: DEVICE_LIMITS.maxWorkGroupSize,
    subGroupSizes: [4, 8, 16, 32, 64],
    subGroupSize: 8,
    localMemSize: 256 * KIB,
    memBaseAddrAlign: 128,
    maxParameterSize: 3840,
    lacks: [],
    computeUnits: 4,
    progress: 'work-group',
    resident: { cores: 4, groups: 1 },
  },
  minimal: MINIMAL,
  bare: {
    ...MINIMAL,
    title: 'the least device that SYCL allows',
    maxWorkGroupSize: 1,
    maxMemAllocSize: 128 * KIB * KIB,
    lacks: [
      ...MINIMAL.lacks,
      ...(['usm_device_allocations', 'usm_host_allocations', 'usm_shared_allocations', 'queue_profiling'] as const),
    ],
    weakAtomics: true,
  },
} as const satisfies Record<string, DeviceModel>;

const OWN_DEVICE: DeviceModel = {
  title: "SYCL Scope's own device",
  type: 'gpu',
  maxWorkGroupSize: DEVICE_LIMITS.maxWorkGroupSize,
  subGroupSizes: DEVICE_LIMITS.subGroupSizes,
  subGroupSize: DEVICE_LIMITS.defaultSubGroupSize,
  localMemSize: DEVICE_LIMITS.localMemSize,
  memBaseAddrAlign: DEVICE_LIMITS.memBaseAddrAlign,
  lacks: [],
  // Programs size their work by this, so it is that of a small GPU.
  computeUnits: 8,
  progress: 'sub-group',
};

export type ModelName = 'default' | keyof typeof MODELS;

export const DEVICE_MODELS: Readonly<Record<ModelName, DeviceModel>> = { default: OWN_DEVICE, ...MODELS };
export const MODEL_NAMES = Object.keys(DEVICE_MODELS) as ModelName[];

/** A model takes the place of the device of its type. A GPU's machine has a CPU too, for a program to fall back on. */
export function modelOf(like: ModelName = 'default', device: number): DeviceModel {
  const model = DEVICE_MODELS[like];
  if (model === OWN_DEVICE || model.type === DEVICE_TYPES[device]) return model;
  return model.type === 'gpu' ? MODELS.cpu : OWN_DEVICE;
}

export function isOwnDevice(model: DeviceModel): boolean {
  return model === OWN_DEVICE;
}

/** How many such work-groups can have started and not yet finished, if there is a limit. */
export function residentGroups({ resident }: DeviceModel, groupSize: number, subGroupSize: number): number | undefined {
  if (!resident) return undefined;
  const { cores, groups, subGroups = Infinity } = resident;
  return cores * Math.max(1, Math.min(groups, Math.floor(subGroups / Math.ceil(groupSize / subGroupSize))));
}

/** Something that the program takes for granted, and a model does not offer. */
export interface Assumption {
  /** Completes "the program assumes". */
  readonly assumes: string;
  /** Follows "but", and names the device. */
  readonly but: string;
  readonly hint: string;
  /** By default, the line that the host is at. */
  readonly at?: SourceLocation;
}
