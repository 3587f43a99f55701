import { DEVICE_TYPES, USM_KINDS } from '../../compiler/abi/enums';
import { KERNEL_FACTS } from '../../compiler/abi/structs';
import { visibleDevices } from './device-filter';
import { TargetDevice } from './device-target';
import type { Imports, SyclObjects } from './sycl-objects';
import { UnifiedMemory } from './usm';

/** Devices, their memory, and what they know of the program's kernels. */
export function deviceImports(objects: SyclObjects): Imports<'visible_devices' | 'usm' | 'kernel'> {
  const { run, scheduler } = objects;
  const usm = new UnifiedMemory(run, () => scheduler.runPending());
  return {
    visible_devices(selector, filter, mask, setting, capacity) {
      const value = (address: number): string | undefined => (address ? run.host.memory.text(address) : undefined);
      const visible = visibleDevices({ ONEAPI_DEVICE_SELECTOR: value(selector), SYCL_DEVICE_FILTER: value(filter) });
      objects.writeInt(
        mask,
        visible.devices.reduce((bits, type) => bits | (1 << DEVICE_TYPES.indexOf(type)), 0),
      );
      objects.writeText(setting, capacity, visible.setting ?? '');
    },

    usm_allocate: (kind, size, alignment, context, device) =>
      new TargetDevice(run, device).canAllocate(size)
        ? usm.allocate(USM_KINDS[kind], size, alignment, { context, device })
        : 0,
    usm_free: (address, context) => usm.free(address, context),
    usm_find(address, context, device) {
      const found = usm.find(address, context);
      if (!found) return USM_KINDS.length;
      objects.writeInt(device, found.device);
      return USM_KINDS.findIndex((kind) => kind === found.allocation.kind);
    },

    kernel_count: () => run.kernels.all.length,
    kernel_describe(id, facts, name, capacity) {
      const kernel = run.kernels.all[id];
      KERNEL_FACTS.write(objects.view, facts, {
        isUsers: Number(kernel.location !== undefined),
        subGroupSize: kernel.requiredSubGroupSize ?? 0,
        workGroupSize: [0, 1, 2].map((dimension) => kernel.requiredWorkGroupSize?.[dimension] ?? 0),
      });
      objects.writeText(name, capacity, kernel.name);
    },
  };
}
