import type { Task } from '../scheduler/task';
import { reserveAccess, toBufferAccess } from './buffer-access';
import { Handles } from './handles';
import { SyclError } from './sycl-error';
import type { Imports, SyclObjects } from './sycl-objects';

/** The bits of `sycl::detail::buffer_flag`. */
const [READ_ONLY, USE_HOST_PTR, USE_MUTEX, STORAGE_INITIALISED] = [1, 2, 4, 8];
/** `sycl::detail::write_back`. */
const [TO_NOWHERE, TO_HOST_DATA] = [0, 1];

/** Buffers, sub-buffers and their accessors. */
export function bufferImports(objects: SyclObjects): Imports {
  const { run, scheduler, views, groups } = objects;
  const hostAccessors = new Handles<Task>();
  return {
    buffer_create(size, alignment, hostData, storage, flags, boundContext) {
      const buffer = scheduler.createBuffer({
        size,
        alignment,
        ownedAddress: hostData || undefined,
        ownedReadOnly: (flags & READ_ONLY) !== 0,
        useHostPointer: (flags & USE_HOST_PTR) !== 0,
        useMutex: (flags & USE_MUTEX) !== 0,
        hostStorage: storage ? { address: storage, initialised: (flags & STORAGE_INITIALISED) !== 0 } : undefined,
      });
      return views.add(() => ({ buffer, window: buffer.whole, boundContext: boundContext || undefined }));
    },
    buffer_create_part(parent, start, size) {
      const view = { ...views.get(parent), window: { start, end: start + size } };
      return views.add(() => view);
    },
    buffer_id: (handle) => views.get(handle).buffer.id,
    buffer_finish(handle, writeBack, result) {
      const { buffer, window } = views.get(handle);
      const whole = window === buffer.whole;
      const hasResult = buffer.uses.conflicts(window, false).length > 0;
      // Only a buffer that has the user's memory, or something to write back, must block.
      if ((whole && buffer.ownedAddress !== undefined) || (writeBack !== TO_NOWHERE && hasResult)) {
        scheduler.wait([...new Set(buffer.uses.conflicts(window, true))]);
      }
      let finalData = 0;
      if (hasResult && writeBack === TO_HOST_DATA) buffer.update('user', window);
      else if (hasResult && writeBack !== TO_NOWHERE) {
        const address = buffer.reserve('host');
        if (address === undefined) throw new SyclError('memory_allocation', "no memory for a buffer's final data");
        buffer.update('host', window);
        finalData = address + window.start;
      }
      if (whole) scheduler.destroyBuffer(buffer);
      objects.writeWords(result, [finalData]);
    },
    buffer_release(handle, dispose, state) {
      const view = views.take(handle);
      if (view.window === view.buffer.whole) scheduler.releaseBuffer(view.buffer, () => run.host.call(dispose, state));
    },

    accessor_open(address, group, result) {
      const request = objects.accessRequest(address);
      const data = reserveAccess(request);
      if (group) groups.get(group).require(request);
      objects.writeWords(result, [data]);
    },
    host_accessor_acquire(address, refreshesHostData) {
      const submittedAt = run.host.location();
      const requirements = [toBufferAccess(objects.accessRequest(address), submittedAt)];
      const action = { kind: 'host-accessor' } as const;
      const task = scheduler.openHostAccessor({
        label: 'host_accessor',
        action,
        submittedAt,
        requirements,
        events: [],
      });
      if (refreshesHostData) {
        // Other implementations give a host accessor the user's own memory, and programs count on seeing it there.
        const [{ buffer, window, writes }] = requirements;
        const refresh = (): void => buffer.update('user', window, task);
        refresh();
        if (writes) buffer.markNewest('host', window);
        task.afterCompletion.push(refresh);
      }
      return hostAccessors.add(() => task);
    },
    host_accessor_release: (handle) => scheduler.closeHostAccessor(hostAccessors.take(handle)),
  };
}
