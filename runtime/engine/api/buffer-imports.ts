import { BUFFER_FLAGS, WRITE_BACKS } from '../../compiler/abi/enums';
import type { Task } from '../scheduler/task';
import { reserveAccess, toBufferAccess } from './buffer-access';
import { Handles } from './handles';
import { SyclError } from './sycl-error';
import type { Imports, SyclObjects } from './sycl-objects';

/** Buffers, sub-buffers and their accessors. */
export function bufferImports(objects: SyclObjects): Imports<'buffer' | 'accessor' | 'host_accessor'> {
  const { run, scheduler, views, groups } = objects;
  const hostAccessors = new Handles<Task>();
  return {
    buffer_create(size, alignment, hostData, storage, flags, boundContext) {
      const buffer = scheduler.createBuffer({
        size,
        alignment,
        ownedAddress: hostData || undefined,
        ownedReadOnly: (flags & BUFFER_FLAGS.readOnly) !== 0,
        useHostPointer: (flags & BUFFER_FLAGS.useHostPtr) !== 0,
        useMutex: (flags & BUFFER_FLAGS.useMutex) !== 0,
        hostStorage: storage
          ? { address: storage, initialised: (flags & BUFFER_FLAGS.storageInitialised) !== 0 }
          : undefined,
      });
      return views.add(() => ({ buffer, window: buffer.whole, boundContext: boundContext || undefined }));
    },
    buffer_create_part(parent, start, size) {
      const view = { ...views.get(parent), window: { start, end: start + size } };
      return views.add(() => view);
    },
    buffer_id: (handle) => views.get(handle).buffer.id,
    buffer_finish(handle, destination, result) {
      const writeBack = WRITE_BACKS[destination];
      const { buffer, window } = views.get(handle);
      const whole = window === buffer.whole;
      const hasResult = scheduler.usesOf(buffer).conflicts(window, false).length > 0;
      // Only a buffer that has the user's memory, or something to write back, must block.
      if ((whole && buffer.ownedAddress !== undefined) || (writeBack !== 'nowhere' && hasResult)) {
        scheduler.wait([...new Set(scheduler.usesOf(buffer).conflicts(window, true))]);
      }
      run.observers.publish('bufferFinishing', buffer, writeBack !== 'nowhere');
      let finalData = 0;
      if (hasResult && writeBack === 'host-data') buffer.update('user', window);
      else if (hasResult && writeBack !== 'nowhere') {
        const address = buffer.reserve('host');
        if (address === undefined) throw new SyclError('memory_allocation', "no memory for a buffer's final data");
        buffer.update('host', window);
        finalData = address + window.start;
      }
      if (whole) scheduler.destroyBuffer(buffer);
      objects.writePointer(result, finalData);
    },
    buffer_release(handle, dispose, state) {
      const view = views.take(handle);
      if (view.window === view.buffer.whole) scheduler.releaseBuffer(view.buffer, () => run.host.call(dispose, state));
    },

    accessor_open(address, group, result) {
      const request = objects.accessRequest(address);
      const data = reserveAccess(request);
      if (group) groups.get(group).require(request);
      else if (request.place === 'device') objects.placeholders.set(request.view.buffer.device!, run.host.location());
      objects.writePointer(result, data);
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
