import { COMMAND_MOMENTS, COMMAND_STATES } from '../../compiler/abi/enums';
import { Queue, type Task } from '../scheduler/task';
import { SyclError } from './sycl-error';
import type { Imports, SyclObjects } from './sycl-objects';

/** Queues and events. A default-constructed event has no command, and counts as complete. */
export function queueImports(objects: SyclObjects): Imports<'queue' | 'event'> {
  const { run, scheduler, queues, events } = objects;
  const commandOf = (event: number): Task | undefined => events.get(event)?.task;
  return {
    queue_create: (context, device, inOrder, profiling) =>
      queues.add((id) => ({ queue: new Queue(id, inOrder !== 0, profiling !== 0, { context, device }), context })),
    queue_destroy: (queue) => void queues.take(queue),
    queue_wait(handle) {
      const { queue } = queues.get(handle);
      run.observers.publish('waitCalled', { queue: queue.id });
      scheduler.waitForQueue(queue);
    },
    queue_poll: (queue) => Number(scheduler.pollQueue(queues.get(queue).queue)),
    queue_flush: () => scheduler.runPending(),

    event_retain(handle) {
      const event = events.get(handle);
      if (event) event.references++;
    },
    event_release(handle) {
      const event = events.get(handle);
      if (event && --event.references === 0) events.delete(handle);
    },
    event_wait(list, count) {
      const commands = objects.handles(list, count).flatMap((event) => commandOf(event) ?? []);
      run.observers.publish('waitCalled', { events: commands });
      scheduler.wait(commands);
    },
    event_queue: (event) => commandOf(event)?.queue ?? 0,
    event_status(event) {
      const task = commandOf(event);
      return COMMAND_STATES.indexOf(task ? scheduler.poll(task) : 'complete');
    },
    event_dependency(event, index) {
      const commands = commandOf(event)?.dependencies.filter(({ on }) => on.owner) ?? [];
      return index < commands.length ? objects.retainEvent(commands[index].on) : 0;
    },
    event_time(event, which, result) {
      const task = commandOf(event);
      if (!task?.profiled) {
        throw new SyclError('invalid', 'profiling needs an event from a queue with property::queue::enable_profiling');
      }
      if (COMMAND_MOMENTS[which] !== 'submit') scheduler.wait([task]);
      const time = run.settings.countedTime ? task.id + which / 4 : task.times[COMMAND_MOMENTS[which]];
      objects.view.setBigUint64(result, BigInt(Math.round(time * 1e6)), true);
    },
  };
}
