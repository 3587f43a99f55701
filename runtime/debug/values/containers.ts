// The classes of libc++ whose contents are not one row of elements: linked containers, and those that wrap one value.
import { POINTER_SIZE } from '../../compiler/llvm/data-layout';
import { findMember, type Member, type SourceType } from '../../compiler/llvm/source-type';
import { Refusal } from '../refusal';
import { isClass } from './builtin-types';
import { NOT_CONSTRUCTED } from './library-types';
import {
  type DebugMemory,
  type StoredValue,
  type Value,
  memberOf,
  readNumber,
  requiredMember,
  unsignedAt,
} from './value';

export interface Container {
  readonly count: number;
  /** Its elements are pairs of a key and a value. */
  readonly keyed: boolean;
  at(index: number): StoredValue;
}

/** Where a tree's node has its links. */
const [LEFT, RIGHT, PARENT] = [0, POINTER_SIZE, 2 * POINTER_SIZE];
/** A red-black tree that fits in memory is no deeper. */
const MAX_DEPTH = 64;
const DEQUE_BLOCK_BYTES = 4096;

function nextInTree(memory: DebugMemory, node: number): number {
  const link = (from: number, offset: number): number => unsignedAt(memory, from + offset);
  const down = link(node, RIGHT) !== 0;
  for (let depth = 0, at = down ? link(node, RIGHT) : node; depth < MAX_DEPTH; depth++) {
    const further = link(at, down ? LEFT : PARENT);
    if (down && further === 0) return at;
    if (!down && link(further, LEFT) === at) return further;
    at = further;
  }
  throw new Refusal(NOT_CONSTRUCTED);
}

function sizeOf(memory: DebugMemory, owner: StoredValue): number {
  const count = unsignedAt(memory, requiredMember(memory, owner, '__size_').address);
  if (count > memory.linear.bytes.length) throw new Refusal(NOT_CONSTRUCTED);
  return count;
}

/** The nodes are walked only as far as they are asked for. */
function linked(
  memory: DebugMemory,
  owner: StoredValue,
  keyed: boolean,
  first: number,
  next: (node: number) => number,
): Container {
  const allocator = requiredMember(memory, owner, '__node_alloc_').type;
  const nodeType = allocator.kind === 'record' ? (allocator.templateArguments[0] as SourceType) : allocator;
  const nodes = [unsignedAt(memory, first)];
  const at = (index: number): StoredValue => {
    while (nodes.length <= index) nodes.push(next(nodes.at(-1)!));
    return requiredMember(memory, { kind: 'stored', type: nodeType, address: nodes[index] }, '__value_');
  };
  return { count: sizeOf(memory, owner), keyed, at };
}

function deque(memory: DebugMemory, value: StoredValue, type: SourceType): Container {
  const blocks = unsignedAt(
    memory,
    requiredMember(memory, requiredMember(memory, value, '__map_'), '__begin_').address,
  );
  const start = unsignedAt(memory, requiredMember(memory, value, '__start_').address);
  const perBlock = Math.max(16, Math.floor(DEQUE_BLOCK_BYTES / type.size));
  const at = (index: number): StoredValue => {
    const block = unsignedAt(memory, blocks + POINTER_SIZE * Math.floor((start + index) / perBlock));
    return { kind: 'stored', type, address: block + ((start + index) % perBlock) * type.size };
  };
  return { count: sizeOf(memory, value), keyed: false, at };
}

export function containerOf(memory: DebugMemory, value: Value): Container | undefined {
  if (value.kind !== 'stored' || value.type.kind !== 'record') return undefined;
  const { template, templateArguments } = value.type;
  const keyed = template.endsWith('map');
  if (/^std::(multi)?(map|set)$/.test(template)) {
    const tree = requiredMember(memory, value, '__tree_');
    const first = requiredMember(memory, tree, '__begin_node_').address;
    return linked(memory, tree, keyed, first, (node) => nextInTree(memory, node));
  }
  if (/^std::unordered_(multi)?(map|set)$/.test(template)) {
    const table = requiredMember(memory, value, '__table_');
    const first = requiredMember(memory, table, '__first_node_').address;
    return linked(memory, table, keyed, first, (node) => unsignedAt(memory, node));
  }
  if (template === 'std::list') {
    const first = requiredMember(memory, value, '__end_').address + POINTER_SIZE;
    return linked(memory, value, false, first, (node) => unsignedAt(memory, node + POINTER_SIZE));
  }
  return template === 'std::deque' ? deque(memory, value, templateArguments[0] as SourceType) : undefined;
}

/** Classes that read best as their one telling member. */
const WRAPPED_MEMBERS = new Map([
  ['sycl::private_memory', 'value_'],
  ['sycl::reducer', 'cell_'],
  ['sycl::h_item', 'logical_id_'],
  ['std::atomic', '__a_'],
  ['std::__cxx_atomic_impl', '__a_value'],
  ['std::chrono::duration', '__rep_'],
  ['std::chrono::time_point', '__d_'],
  ['std::filesystem::path', '__pn_'],
  ['std::stack', 'c'],
  ['std::queue', 'c'],
  ['std::priority_queue', 'c'],
]);

export function wrappedMember(type: SourceType): Member | undefined {
  const name = type.kind === 'record' && WRAPPED_MEMBERS.get(type.template);
  const member = name ? findMember(type, name) : undefined;
  const held = member?.type.kind === 'pointer' && member.type.reference ? member.type.target : member?.type;
  return held?.name.startsWith('sycl::detail::') ? undefined : member;
}

/** What a wrapper such as `std::optional` holds, if it holds anything. Any other value is itself. */
export function unwrapped(memory: DebugMemory, value: Value): Value {
  if (value.kind !== 'stored' || value.type.kind !== 'record') return value;
  const inner = heldBy(memory, value, value.type.template);
  return inner ? unwrapped(memory, inner) : value;
}

function heldBy(memory: DebugMemory, value: StoredValue, template: string): StoredValue | undefined {
  if (template === 'std::optional') {
    const engaged = readNumber(memory, requiredMember(memory, value, '__engaged_'));
    return engaged ? memberOf(memory, value, '__val_') : undefined;
  }
  if (isClass(value.type, 'std::variant')) {
    const inside = requiredMember(memory, value, '__impl_');
    const index = Number(readNumber(memory, requiredMember(memory, inside, '__index')));
    const type = value.type.templateArguments.at(index) as SourceType | undefined;
    return type && { kind: 'stored', type, address: inside.address + findMember(inside.type, '__data')!.offset };
  }
  const member = wrappedMember(value.type);
  return member && memberOf(memory, value, member.name);
}
