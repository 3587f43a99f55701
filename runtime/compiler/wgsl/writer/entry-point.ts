// Writes `main`, which maps WebGPU's invocations to SYCL's work-items.
import { product } from '../../kernel/launch';
import type { Inputs } from '../resources/inputs';
import { type LaunchShape, type Target, toXyz } from '../shape';
import { invocationsFor } from '../passes/tuning';

export interface EntryPoint {
  readonly body: string[];
  readonly shape: LaunchShape;
  readonly target: Target;
  readonly inputs: Inputs;
  /** Present where the work-item returns at each barrier. */
  readonly resumable?: {
    readonly members: ReadonlyMap<string, string>;
    readonly words: number;
    readonly fencesStorage: boolean;
  };
}

const BUILT_INS = {
  global_id: '@builtin(global_invocation_id) global_id: vec3u',
  local_id: '@builtin(local_invocation_id) local_id: vec3u',
  local_index: '@builtin(local_invocation_index) local_index: u32',
  group_id: '@builtin(workgroup_id) group_id: vec3u',
  dispatched_id: '@builtin(workgroup_id) dispatched_id: vec3u',
  invocation: '@builtin(local_invocation_index) invocation: u32',
};

/** Whether a work-group can be a WebGPU workgroup of the same shape. */
export function fitsAdapter({ localRange }: LaunchShape, { limits }: Target): boolean {
  const fitsEach = toXyz(localRange).every((extent, axis) => extent <= limits.groupSize[axis]);
  return fitsEach && product(localRange) <= limits.invocationsPerGroup;
}

/** Division by a power of two is written as a shift, which not every driver finds by itself. */
function quotient(value: string, divisor: number): string {
  const shift = Math.log2(divisor);
  return divisor === 1 ? value : Number.isInteger(shift) ? `(${value} >> ${shift}u)` : `(${value} / ${divisor}u)`;
}

function remainder(value: string, divisor: number): string {
  return Number.isInteger(Math.log2(divisor)) ? `${value} & ${divisor - 1}u` : `${value} % ${divisor}u`;
}

function localIdOf({ shape }: EntryPoint): string {
  let stride = 1;
  const coordinates = toXyz(shape.localRange).map((extent) => {
    const index = quotient('local_index', stride);
    stride *= extent;
    return extent === 1 ? '0u' : stride === product(shape.localRange) ? index : remainder(index, extent);
  });
  return `  let local_id = vec3u(${coordinates.join(', ')});`;
}

function mainHead(size: readonly number[], builtIns: (keyof typeof BUILT_INS)[]): string[] {
  const parameters = builtIns.map((name) => BUILT_INS[name]);
  const list =
    parameters.length > 1
      ? ['fn main(', ...parameters.map((each) => `  ${each},`), ') {']
      : [`fn main(${parameters.join()}) {`];
  return [`@compute @workgroup_size(${size.join(', ')})`, ...list];
}

const groupIdOf = ({ inputs }: EntryPoint): string => `  let group_id = dispatched_id + ${inputs.firstGroup()};`;
const globalIdOf = ({ shape }: EntryPoint): string =>
  `  let global_id = group_id * vec3u(${toXyz(shape.localRange).join(', ')}) + local_id;`;

function writeDirect(entry: EntryPoint): string[] {
  const { body, shape, inputs } = entry;
  const size = shape.localRange.toReversed();
  if (!shape.chunked) return [...mainHead(size, [...inputs.builtIns].sort()), ...body, '}'];
  return [
    ...mainHead(size, ['dispatched_id', 'local_id', 'local_index']),
    groupIdOf(entry),
    globalIdOf(entry),
    ...body,
    '}',
  ];
}

/** Runs `lines` for each work-item that this invocation serves. */
function forEachItem(items: number, invocations: number, lines: string[]): string[] {
  const head = `for (var local_index = invocation; local_index < ${items}u; local_index += ${invocations}u) {`;
  return items === invocations
    ? ['let local_index = invocation;', ...lines]
    : [head, ...lines.map((line) => `  ${line}`), '}'];
}

function writeRounds({ resumable }: EntryPoint, items: number, invocations: number): string[] {
  const saved = `items[${quotient('local_index', invocations)}]`;
  const turn = [
    'if !item.finished && (all_arrived || (item.resume & 1u) == 1u) {',
    '  work_item(local_index, group_id);',
    '  item.finished = item.resume == 0u;',
    '}',
    'waiting |= u32(!item.finished) << (item.resume & 1u);',
  ];
  const round = [
    'var waiting = 0u;',
    ...forEachItem(items, invocations, items > invocations ? [`item = ${saved};`, ...turn, `${saved} = item;`] : turn),
    'atomicOr(&waiting_kinds, waiting);',
    ...(resumable?.fencesStorage ? ['storageBarrier();'] : []),
    'workgroupBarrier();',
    'if invocation == 0u {',
    '  round_kinds = atomicExchange(&waiting_kinds, 0u);',
    '}',
    'let kinds = workgroupUniformLoad(&round_kinds);',
    'if kinds == 0u {',
    '  break;',
    '}',
    'all_arrived = kinds == 1u;',
  ];
  return ['var all_arrived = true;', 'loop {', ...round.map((line) => `  ${line}`), '}'];
}

function writeState(members: ReadonlyMap<string, string>, slots: number): string[] {
  return [
    '// A work-item returns at each barrier, and is called again once the others have come to it too.',
    "// `resume` is then the barrier's number, which is odd if only a sub-group waits there.",
    'struct WorkItem {',
    '  finished: bool,',
    ...[...members].map(([name, type]) => `  ${name}: ${type},`),
    '}',
    '',
    'var<private> item: WorkItem;',
    ...(slots > 1 ? [`var<private> items: array<WorkItem, ${slots}>;`] : []),
    '// Bit 0 says that some work-item waits for its work-group, and bit 1 that one waits for its sub-group.',
    'var<workgroup> waiting_kinds: atomic<u32>;',
    'var<workgroup> round_kinds: u32;',
    '',
  ];
}

function writeServed(entry: EntryPoint): string[] {
  const { body, shape, target, resumable } = entry;
  const items = product(shape.localRange);
  const invocations = invocationsFor(shape, target, resumable?.words);
  const calls = resumable
    ? writeRounds(entry, items, invocations)
    : forEachItem(items, invocations, ['work_item(local_index, group_id);']);
  return [
    ...(resumable ? writeState(resumable.members, Math.ceil(items / invocations)) : []),
    'fn work_item(local_index: u32, group_id: vec3u) {',
    localIdOf(entry),
    globalIdOf(entry),
    ...body,
    '}',
    '',
    ...(items > invocations ? [`// ${invocations} invocations serve the ${items} work-items of each group.`] : []),
    ...mainHead([invocations], ['invocation', shape.chunked ? 'dispatched_id' : 'group_id']),
    ...(shape.chunked ? [groupIdOf(entry)] : []),
    ...calls.map((line) => `  ${line}`),
    '}',
  ];
}

export function writeEntryPoint(entry: EntryPoint): string[] {
  return entry.resumable || !fitsAdapter(entry.shape, entry.target) ? writeServed(entry) : writeDirect(entry);
}
