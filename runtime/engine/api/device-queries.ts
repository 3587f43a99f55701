import { ASPECTS, DEVICE_LIMITS, DEVICE_QUERIES, type DeviceQuery } from '../../compiler/abi/device-limits';
import { DEVICE_TYPES, MEMORY_ORDERS, MEMORY_SCOPES } from '../../compiler/abi/enums';
import { DEVICE_MODELS, type DeviceModel, isOwnDevice, modelOf } from '../../run/device-models';
import type { Run } from '../../run/run';
import { unsupportedKernel } from './device-demands';
import { TargetDevice } from './device-target';
import type { SyclObjects } from './sycl-objects';

/** What is reported where a model enforces nothing. The host and the devices share 4 GiB. */
const USUAL = { parameterSize: 4096, memAllocSize: 1 << 29 };
const MAX_GROUPS = Math.floor(DEVICE_LIMITS.maxWorkItems / DEVICE_LIMITS.maxWorkGroupSize);

type Answer = (model: DeviceModel, index: number, run: Run, device: number) => number | boolean;

const ANSWERS: Readonly<Record<DeviceQuery, Answer>> = {
  'is-preferred': (_, __, { settings }, device) =>
    DEVICE_MODELS[settings.like ?? 'default'].type === DEVICE_TYPES[device],
  'vendor-id': ({ vendor }) => vendor?.id ?? 0,
  'compute-units': ({ computeUnits }) => computeUnits,
  'work-group-size': ({ maxWorkGroupSize }) => maxWorkGroupSize,
  'work-item-size': ({ maxWorkItemSizes, maxWorkGroupSize }, fromLast) =>
    maxWorkItemSizes?.[fromLast] ?? maxWorkGroupSize,
  'group-count': ({ maxGroupCounts }, fromLast) => Math.min(maxGroupCounts?.[fromLast] ?? Infinity, MAX_GROUPS),
  'sub-group-sizes': ({ subGroupSizes }) => subGroupSizes.reduce((sum, size) => sum + size),
  'sub-group-size': ({ subGroupSize }) => subGroupSize,
  'sub-group-progress': ({ progress }) => progress !== 'work-group',
  'local-mem-size': ({ localMemSize }) => localMemSize,
  'base-addr-align': ({ memBaseAddrAlign }) => memBaseAddrAlign,
  'parameter-size': ({ maxParameterSize }) => maxParameterSize ?? USUAL.parameterSize,
  'mem-alloc-size': ({ maxMemAllocSize }) => maxMemAllocSize ?? USUAL.memAllocSize,
  'atomic-orders': ({ weakAtomics }) => (weakAtomics ? 1 : MEMORY_ORDERS.length),
  'atomic-scopes': ({ weakAtomics }) => (weakAtomics ? MEMORY_SCOPES.indexOf('work_group') + 1 : MEMORY_SCOPES.length),
  'lacks-aspect': ({ lacks }, aspect) => lacks.includes(ASPECTS[aspect]),
  'runs-kernel': (model, kernel, { kernels }) => !unsupportedKernel(kernels.all[kernel], model),
};

export function deviceName(model: DeviceModel, device: number): string {
  return `SYCL Scope ${DEVICE_TYPES[device].toUpperCase()}${isOwnDevice(model) ? '' : ` like ${model.title}`}`;
}

/** Course material often selects a GPU by looking for a vendor's name, and should run here as `gpu_selector` does. */
export function vendorName({ vendor }: DeviceModel, device: number): string {
  return vendor?.name ?? `SYCL Scope${DEVICE_TYPES[device] === 'gpu' ? ' (stands in for Intel, NVIDIA and AMD)' : ''}`;
}

interface ModelImports {
  model_query(device: number, query: number, index: number): number;
  model_name(device: number, ofVendor: number, text: number, capacity: number): void;
  model_require(device: number, aspect: number): void;
}

/** What a device says of itself, as its model has it. */
export function modelImports(objects: SyclObjects): ModelImports {
  const { run } = objects;
  return {
    model_query(device, number, index) {
      const query = DEVICE_QUERIES[number];
      // Each default selector asks this, which shows no care for the device's limits.
      if (query !== 'is-preferred') run.observers.publish('deviceAsked', query);
      return Number(ANSWERS[query](modelOf(run.settings.like, device), index, run, device));
    },
    model_name(device, ofVendor, text, capacity) {
      if (ofVendor) run.observers.publish('deviceAsked', 'vendor-id');
      objects.writeText(
        text,
        capacity,
        (ofVendor ? vendorName : deviceName)(modelOf(run.settings.like, device), device),
      );
    },
    model_require: (device, aspect) => new TargetDevice(run, device).checkAspect(ASPECTS[aspect]),
  };
}
