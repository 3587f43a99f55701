import { LAUNCH_KINDS, NUMBER_TYPES } from '../../compiler/abi/enums';
import { LAUNCH_REQUEST } from '../../compiler/abi/structs';
import { LONG_SIZE, readSizes, writeUnsigned } from '../../compiler/llvm/data-layout';
import { type ByteRange, type GivenValue, type NumberType, sizeOfNumber } from '../../run/command';
import { accessedRanges } from './buffer-access';
import { CommandGroup } from './command-group';
import { chooseLocalRange } from './launch-shape';
import { SyclError } from './sycl-error';
import type { Imports, SyclObjects } from './sycl-objects';

/** What a `sycl::handler` does. */
export function commandGroupImports(
  objects: SyclObjects,
): Omit<Imports<'group' | 'choose_local_range'>, 'group_reduce'> {
  const { run, scheduler, queues, groups, events } = objects;
  const text = (address: number): string => run.host.memory.text(address);

  /** One side of a copy or fill: an accessor's request if there is one, or else a pointer. */
  function operand(group: CommandGroup, request: number, address: number, size: number): ByteRange[] {
    if (!request) return size > 0 ? [{ address, size }] : [];
    const access = objects.accessRequest(request);
    group.require(access);
    return accessedRanges(access);
  }

  function givenValue(element: NumberType, type: NumberType, address: number): GivenValue | undefined {
    if (element === 'other' || type === 'other') return undefined;
    return { element, type, bytes: objects.bytes(address, sizeOfNumber(type)) };
  }

  function checkUnbound(group: CommandGroup): void {
    if (!group.bundle) return;
    throw new SyclError('invalid', 'a command group that uses a kernel bundle has its specialization constants');
  }

  return {
    group_begin(handle) {
      const { queue, context } = queues.get(handle);
      return groups.add(() => new CommandGroup(run, queue, context, objects.placeholders));
    },
    group_submit(group, result) {
      const task = groups.get(group).submit(scheduler);
      groups.take(group);
      objects.writeInt(result, objects.retainEvent(task));
    },
    group_discard: (group) => groups.take(group).release(),
    group_depend(group, handle) {
      const event = events.get(handle);
      if (event) groups.get(group).events.push(event.task);
    },
    group_keep_alive: (group, dispose, state) => groups.get(group).keepAlive(() => run.host.call(dispose, state)),
    group_allocate(group, local, size, alignment, result) {
      objects.writePointer(result, groups.get(group).allocate(local ? 'local' : 'temporary', size, alignment).address);
    },

    group_launch(group, address) {
      const { view } = objects;
      const request = LAUNCH_REQUEST.read(view, address);
      const kernel = run.kernels.all[request.kernel];
      const kind = LAUNCH_KINDS[request.kind];
      const range = readSizes(view, request.globalRange, request.dimensions);
      const given = request.localRange ? readSizes(view, request.localRange, range.length) : undefined;
      const globalOffset = request.offset ? readSizes(view, request.offset, range.length) : range.map(() => 0);
      const shape = groups.get(group).device.shape(kernel, kind, range, globalOffset, given);
      const { globalRange, localRange, subGroupSize, order, residentGroups } = shape;
      const closure = objects.bytes(request.closure, request.closureSize);
      const launch = {
        kernel,
        kind,
        globalRange,
        localRange,
        globalOffset,
        subGroupSize,
        order,
        residentGroups,
        closure,
      };
      groups.get(group).addLaunch(launch, request.followUp !== 0);
    },
    choose_local_range(dimensions, global, local) {
      const range = chooseLocalRange(readSizes(objects.view, global, dimensions));
      range.forEach((extent, dimension) => writeUnsigned(objects.view, local + LONG_SIZE * dimension, extent));
    },

    group_copy(handle, label, targetRequest, target, sourceRequest, source, size) {
      const group = groups.get(handle);
      const sources = operand(group, sourceRequest, source, size);
      group.copy(text(label), sources, operand(group, targetRequest, target, size));
    },
    group_fill(handle, label, request, target, size, pattern, patternSize, element, type) {
      const group = groups.get(handle);
      const targets = operand(group, request, target, size);
      run.allocations.hostShadows.beforeCopy(pattern, patternSize);
      const given = givenValue(NUMBER_TYPES[element], NUMBER_TYPES[type], pattern);
      group.setCommand(text(label), { kind: 'fill', targets, pattern: objects.bytes(pattern, patternSize), given });
    },
    group_update_host: (group, request) => groups.get(group).updateHost(objects.accessRequest(request)),
    group_hint: (group, label, hintedAddress) =>
      groups.get(group).setCommand(text(label), { kind: 'none', hintedAddress }),
    group_host_task: (group, invoke, state, address, size) =>
      groups.get(group).setCommand('host_task', { kind: 'host-task', invoke, state, closure: { address, size } }),

    group_use_bundle(handle, kernels, count) {
      const group = groups.get(handle);
      if (!group.bundle && group.constants.values.size > 0) {
        throw new SyclError('invalid', 'a command group that sets specialization constants cannot use a kernel bundle');
      }
      group.bundle = new Set(objects.handles(kernels, count));
    },
    group_set_constant(handle, key, value, size, fromBundle) {
      const group = groups.get(handle);
      if (!fromBundle) checkUnbound(group);
      group.constants.values.set(key, objects.bytes(value, size));
    },
    group_get_constant(handle, key, result) {
      const group = groups.get(handle);
      checkUnbound(group);
      run.host.memory.bytes.set(group.constants.values.get(key) ?? [], result);
    },
    group_constant_table(handle, result) {
      const group = groups.get(handle);
      objects.writePointer(
        result,
        group.constants.reserveTable((size) => group.allocate('temporary', size, 16)),
      );
    },
  };
}
