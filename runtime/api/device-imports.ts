import { DEVICE_TYPES, visibleDevices } from './device-filter';
import { DEVICE_LIMITS } from './device-limits';
import { incompatibility } from './launch-shape';
import type { Imports, SyclObjects } from './sycl-objects';
import { UnifiedMemory, USM_KINDS } from './usm';

/** Devices, their memory, and what they know of the program's kernels. */
export function deviceImports(objects: SyclObjects): Imports {
  const { run, scheduler } = objects;
  const usm = new UnifiedMemory(run, () => scheduler.runPending());
  return {
    visible_devices(selector, filter, mask, setting, capacity) {
      const value = (address: number): string | undefined => (address ? run.host.memory.text(address) : undefined);
      const visible = visibleDevices({ ONEAPI_DEVICE_SELECTOR: value(selector), SYCL_DEVICE_FILTER: value(filter) });
      objects.writeWords(mask, [visible.devices.reduce((bits, type) => bits | (1 << DEVICE_TYPES.indexOf(type)), 0)]);
      objects.writeText(setting, capacity, visible.setting ?? '');
    },
    device_limit: (which) => DEVICE_LIMITS[which],

    usm_allocate: (kind, size, alignment, context, device) =>
      usm.allocate(USM_KINDS[kind], size, alignment, { context, device }),
    usm_free: (address, context) => usm.free(address, context),
    usm_find(address, context, device) {
      const found = usm.find(address, context);
      if (!found) return USM_KINDS.length;
      objects.writeWords(device, [found.device]);
      return USM_KINDS.findIndex((kind) => kind === found.allocation.kind);
    },

    kernel_count: () => run.kernels.all.length,
    kernel_describe(id, facts, name, capacity) {
      const kernel = run.kernels.all[id];
      const size = kernel.requiredWorkGroupSize ?? [];
      const flags = [kernel.location !== undefined, incompatibility(kernel) === undefined].map(Number);
      const extents = [0, 1, 2].map((dimension) => size[dimension] ?? 0);
      objects.writeWords(facts, [...flags, kernel.requiredSubGroupSize ?? 0, ...extents]);
      objects.writeText(name, capacity, kernel.name);
    },
  };
}
