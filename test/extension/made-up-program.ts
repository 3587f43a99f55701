// A stopped program that exists only as the debugger's replies, for drawing the pictures without running anything.
import type {
  ArgumentsOf,
  DebugStatus,
  ElementAccess,
  MemoryDescription,
  ReplyOf,
  TaskGraph,
  WorkItemStatus,
} from '../../debug-adapter/requests';
import type { PageRequest } from '../../extension/pictures/messages';
import { delinearize, product } from '../../runtime/compiler/kernel/launch';

export interface MadeUpMemory extends Partial<MemoryDescription> {
  name: string;
  shape: number[];
  number(index: number): number;
  unwritten?: [number, number][];
  reads?: ElementAccess[];
  writes?: ElementAccess[];
}

export interface MadeUpProgram {
  name?: string;
  globalRange: number[];
  localRange: number[];
  focus: number[];
  /** Of the focused group, how many work-items wait at a barrier. The others have finished. */
  waiting?: number;
  memories?: MadeUpMemory[];
  graph?: TaskGraph;
}

export type Replies = { [Name in PageRequest]?: (args: ArgumentsOf<Name>) => ReplyOf<Name> };

const packed = (length: number, number: (index: number) => number) =>
  Buffer.from(Float32Array.from({ length }, (_, index) => number(index)).buffer).toString('base64');

export function statusOf({ name = 'kernel', globalRange, localRange, focus }: MadeUpProgram): Required<DebugStatus> {
  const groupRange = globalRange.map((extent, at) => Math.ceil(extent / localRange[at]));
  const groupId = focus.map((id, at) => Math.floor(id / localRange[at]));
  const localId = focus.map((id, at) => id % localRange[at]);
  const shape = { globalRange, localRange, groupRange, globalOffset: focus.map(() => 0), subGroupSize: 32 };
  const launch = { name, kind: 'nd-range' as const, ...shape, focus: { globalId: focus, groupId, localId } };
  return { stopped: true, device: 'cpu', stepMode: 'group', launch };
}

function describe({ name, shape, space = 'global', elementType = 'float', components = 1 }: MadeUpMemory) {
  return { name, shape, space, elementType, components, componentKind: 'float' as const };
}

/** The only expression that has a value is `last`, a work-item's global id in its last dimension. */
export function repliesOf(program: MadeUpProgram): Replies {
  const { globalRange, localRange, memories = [], waiting = product(localRange) } = program;
  const { groupId } = statusOf(program).launch.focus;
  const items = Array.from({ length: product(localRange) }, (_, index): WorkItemStatus => {
    const localId = delinearize(index, localRange);
    const globalId = localId.map((id, at) => groupId[at] * localRange[at] + id);
    if (index >= waiting) return { globalId, localId, state: 'finished' };
    return { globalId, localId, state: 'at-barrier', file: '/main.cpp', line: 21 };
  });
  const known = (expression: string) => {
    if (expression !== 'last') throw new Error(`There is no variable "${expression}".`);
  };
  return {
    'sycl/workItems': () => ({ items }),
    'sycl/barriers': () => ({
      passed: 0,
      diverged: waiting < items.length,
      parties: [items.slice(0, waiting), items.slice(waiting)]
        .filter((party) => party.length > 0)
        .map((party) => ({ ...party[0], globalIds: party.map(({ globalId }) => globalId) })),
    }),
    'sycl/evaluateAcross'({ expression }) {
      known(expression);
      return { values: items.map(({ globalId }) => ({ globalId, value: String(globalId.at(-1)) })) };
    },
    'sycl/gridValues'({ expression }) {
      known(expression);
      const stride = product(globalRange) > 65_536 ? 4 : 1;
      const shape = globalRange.map((extent) => Math.ceil(extent / stride));
      const numbers = packed(product(shape), (index) => (index % shape.at(-1)!) * stride);
      return { covers: 'range', shape, stride, numbers };
    },
    'sycl/memories': () => ({ memories: memories.map(describe) }),
    'sycl/memory'({ expression, start = 0, count = 0, texts }) {
      const memory = memories.find(({ name }) => name === expression);
      if (!memory) throw new Error(`There is no variable "${expression}".`);
      const { components = 1, unwritten = [], reads = [], writes = [], number } = memory;
      return {
        ...describe(memory),
        ...{ start, count, unwritten, reads, writes },
        numbers: packed(count * components, (index) => number(start * components + index)),
        texts: texts ? Array.from({ length: count }, (_, index) => String(number(start + index))) : undefined,
      };
    },
    'sycl/taskGraph': () => program.graph ?? { commands: [], omittedCommands: 0, buffers: [], copies: [] },
    'sycl/lastWrite': ({ expression }) => ({ description: `The host wrote ${expression}.` }),
  };
}

/** Two kernels that both need the first, and a last one that joins them. */
export function diamond(labels = ['fill', 'left', 'right', 'join'], bufferName = 'numbers'): TaskGraph {
  const at = (line: number) => ({ file: '/main.cpp', line, column: 1 });
  const onBuffer = [{ on: 0, reason: 'accessor' as const, buffer: 1 }];
  const onBoth = [{ on: 1, reason: 'event' as const }, { on: 2, reason: 'in-order' as const }, ...onBuffer];
  const commands = [[], onBuffer, onBuffer, onBoth].map((dependencies, id) => ({
    ...{ id, label: labels[id], kind: 'kernel' as const, queue: 0, submittedAt: at(10 + id), dependencies },
    state: (['complete', 'complete', 'running', 'submitted'] as const)[id],
    uses: [{ buffer: 1, reads: true, writes: id === 0 }],
  }));
  const buffer = {
    id: 1,
    name: bufferName,
    size: 4096,
    createdAt: at(5),
    current: 'device' as const,
    destroyed: false,
  };
  return { commands, omittedCommands: 0, buffers: [buffer], copies: [{ buffer: 1, to: 'device', neededBy: 0 }] };
}
