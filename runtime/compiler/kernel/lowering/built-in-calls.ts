// Calls to functions that have no body: our intrinsics, LLVM's, and the parts of the C library that a device has.
import type { Builder } from '../builder';
import {
  ADDRESS_SPACES,
  type AddressSpace,
  ATOMIC_OPERATIONS,
  type AtomicOperation,
  FENCE_GLOBAL,
  FENCE_LOCAL,
  MEMORY_ORDERS,
  MEMORY_SCOPES,
  QUERIES,
  type Service,
  SIZE_OF,
  typeOf,
  type Value,
  type ValueType,
} from '../ir';
import { numberOf } from '../leaves';
import type { NumberFormat } from '../value-checks';
import { complexArithmetic, numericFunction } from './arithmetic';
import type { Lowering } from './lowering';
import { restriction, unsupported } from './rejection';

export interface BuiltInCall {
  /** Without its `@`. */
  readonly name: string;
  readonly operands: Value[];
  /** The type of the result, for a call that has a scalar one. */
  readonly type: () => ValueType;
  /** What the call promises of all its pointers. */
  readonly alignment: number;
}

type Handler = (lowering: Lowering, call: BuiltInCall) => Value | Value[] | void;

function literal(value: Value, what: string): number {
  const number = numberOf(value);
  if (number === undefined) throw unsupported(`${what} that is chosen at run time`);
  return number;
}

const query: Handler = ({ builder }, { operands: [what, dimension] }) => {
  const { leaves } = builder;
  const of = (index: number): Value => leaves.query(QUERIES[literal(what, 'a query')], index);
  const is = (index: number): Value => builder.compute('icmp.eq', [dimension, leaves.i32(index)]);
  return builder.select(is(0), of(0), builder.select(is(1), of(1), of(2)));
};

function barrier({ builder }: Lowering, scope: 'work-group' | 'sub-group', fence: Value): Value {
  return builder.add({ kind: 'barrier', type: 'void', operands: [fence], position: builder.position, scope });
}

const scopeBoundary =
  (entersGroupScope: boolean): Handler =>
  (lowering) => {
    lowering.inGroupScope = entersGroupScope;
    const marker = barrier(lowering, 'work-group', lowering.builder.leaves.i32(FENCE_LOCAL | FENCE_GLOBAL));
    lowering.scopeBoundaries.set(marker, entersGroupScope);
  };

const service =
  (name: Service): Handler =>
  ({ builder }, { operands }) => {
    builder.add({ kind: 'service', type: 'void', operands, position: builder.position, service: name });
    return builder.leaves.i32(0);
  };

/** No allocation is as large as the largest 32-bit size, so one that needs more bits stays out of bounds as that. */
function byteCount({ builder, form }: Lowering, bytes: Value): Value {
  const low = builder.resize(bytes, 'i32', false);
  if (form === 'optimised') return low;
  const fits = builder.compute('icmp.eq', [bytes, builder.resize(low, typeOf(bytes), false)]);
  return builder.select(fits, low, builder.leaves.i32(-1));
}

const bulk =
  (kind: 'copy' | 'fill'): Handler =>
  (lowering, { operands: [target, source, bytes], alignment }) => {
    const { builder } = lowering;
    const from = kind === 'fill' ? builder.resize(source, 'i8', false) : source;
    const operands = [target, from, byteCount(lowering, bytes)];
    if (numberOf(operands[2]) !== 0)
      builder.add({ kind, type: 'void', operands, position: builder.position, alignment });
    return target;
  };

export function addAtomic(
  lowering: Lowering,
  operation: AtomicOperation,
  operands: Value[],
  asserted?: AddressSpace,
): Value {
  const { builder } = lowering;
  if (operands[1].type === 'ptr') {
    const numbers = operands.map((each, at) => (at === 1 || at === 2 ? builder.reinterpret(each, 'i64') : each));
    return builder.reinterpret(addAtomic(lowering, operation, numbers, asserted), 'ptr');
  }
  return builder.add({
    kind: 'atomic',
    type: operands[1].type,
    operands,
    position: builder.position,
    operation,
    asserted,
  });
}

/** The order and scope operands for one of LLVM's own atomics, as `std::atomic` makes them. */
export function orderAndScope({ builder: { leaves } }: Lowering, ordering = 'seq_cst'): Value[] {
  const order = Math.max(0, (MEMORY_ORDERS as readonly string[]).indexOf(ordering));
  return [leaves.i32(order), leaves.i32(MEMORY_SCOPES.indexOf('system'))];
}

const atomic: Handler = (lowering, { operands: [which, space, ...rest] }) => {
  const operation = ATOMIC_OPERATIONS[literal(which, 'an atomic operation')];
  const old = addAtomic(lowering, operation, rest, ADDRESS_SPACES[literal(space, 'an address space')]);
  lowering.checking.atomic(operation, rest, old);
  return old;
};

const show =
  (format: NumberFormat): Handler =>
  ({ checking }, { operands }) =>
    checking.show(operands[0], format);

const isHierarchical: Handler = ({ builder, body }) =>
  builder.leaves.constant('i1', Number(body.kind === 'record' && body.template === 'sycl::detail::hierarchical_body'));

const ndRangeDimensions: Handler = ({ builder, body }) =>
  builder.leaves.i32(Number(/^(?:const )?sycl::detail::nd_range_body<(\d)/.exec(body.name)?.[1] ?? 0));

/** A function that returns a pair does so through its first operand. */
const pair =
  (compute: (builder: Builder, name: string, operands: Value[]) => Value[]): Handler =>
  ({ builder }, { name, operands: [result, ...rest] }) => {
    compute(builder, name, rest).forEach((part, index) =>
      builder.store(builder.offset(result, index * SIZE_OF[typeOf(part)]), part),
    );
  };

const complex = pair((builder, name, parts) => complexArithmetic(builder, name.startsWith('__div'), parts));
const division = pair((builder, _, operands) => [
  builder.compute('sdiv', operands),
  builder.compute('srem', [...operands]),
]);

const groupVariable: Handler = ({ builder }, { operands }) => {
  const [size, alignment] = operands.map((operand) => literal(operand, 'a size of local memory'));
  const declaredAt = builder.position;
  return builder.leaves.address({ space: 'local', size, alignment, name: 'group_local_memory', declaredAt });
};

const unspecified: Handler = ({ builder }, { operands: [slot] }) => {
  const { position, leaves } = builder;
  const byte: Value = { kind: 'undefined', type: 'i8', operands: [], unspecifiedAt: position };
  builder.add({ kind: 'fill', type: 'void', operands: [slot, byte, leaves.i32(8)], position, alignment: 8 });
};

const nothing: Handler = () => undefined;
const firstOperand: Handler = (_, { operands }) => operands[0];

const STREAM_SERVICES = ['text', 'char', 'signed', 'unsigned', 'float', 'pointer', 'manipulate'] as const;

const HANDLERS = new Map<string, Handler>([
  ['__scope_on_device', ({ builder }) => builder.leaves.constant('i1', 1)],
  ['__scope_is_checked', ({ builder, form }) => builder.leaves.constant('i1', Number(form !== 'optimised'))],
  ['__scope_query', query],
  [
    '__scope_subscript',
    (lowering, { operands: [element, dimension, index, extent] }) =>
      lowering.subscript('accessor', element, literal(dimension, 'a dimension'), index, extent),
  ],
  [
    '__scope_space_of',
    ({ builder }, { operands }) => builder.add({ kind: 'space', type: 'i32', operands, position: builder.position }),
  ],
  ['__scope_work_group_barrier', (lowering, { operands }) => void barrier(lowering, 'work-group', operands[0])],
  ['__scope_sub_group_barrier', (lowering, { operands }) => void barrier(lowering, 'sub-group', operands[0])],
  ['__scope_group_scratch', (lowering, { operands }) => lowering.scratch(literal(operands[0], 'a scratch size'))],
  ['__scope_argument_scratch', ({ builder, argumentScratch }) => builder.leaves.address(argumentScratch)],
  ['__scope_unspecified', unspecified],
  ['__scope_group_variable', groupVariable],
  ...['i32', 'i64', 'f32', 'f64'].map((type) => [`__scope_atomic_${type}`, atomic] as const),
  [
    '__scope_fence',
    ({ builder }, { operands }) =>
      void builder.add({ kind: 'fence', type: 'void', operands, position: builder.position }),
  ],
  ['__scope_enter_work_group_scope', scopeBoundary(true)],
  ['__scope_leave_work_group_scope', scopeBoundary(false)],
  ...STREAM_SERVICES.map((what) => [`__scope_stream_${what}`, service(`stream_${what}`)] as const),
  ['__scope_non_uniform', service('non_uniform')],
  ...(['signed', 'unsigned', 'float', 'double'] as const).map((each) => [`__scope_show_${each}`, show(each)] as const),
  ['__scope_expect', ({ checking }, { operands }) => checking.expect(operands)],
  ['__scope_aside', ({ checking }) => void (checking.aside = true)],
  ['__scope_nd_range_dimensions', ndRangeDimensions],
  ['__scope_is_hierarchical', isHierarchical],
  ['printf', service('printf')],
  ['__assert_fail', service('assert_fail')],
  ...['abort', 'llvm.trap', '_ZSt9terminatev'].map((name) => [name, service('abort')] as const),
  ...['memcpy', 'memmove', 'llvm.memcpy', 'llvm.memmove'].map((name) => [name, bulk('copy')] as const),
  ...['memset', 'llvm.memset'].map((name) => [name, bulk('fill')] as const),
  ...['div', 'ldiv', 'lldiv'].map((name) => [name, division] as const),
  ...['__mulsc3', '__muldc3', '__divsc3', '__divdc3'].map((name) => [name, complex] as const),
  ...['lifetime.start', 'lifetime.end', 'assume', 'prefetch', 'var.annotation'].map(
    (name) => [`llvm.${name}`, nothing] as const,
  ),
  ...['expect', 'ptr.annotation', 'launder.invariant.group'].map((name) => [`llvm.${name}`, firstOperand] as const),
  ['llvm.is.constant', ({ builder }) => builder.leaves.constant('i1', 0)],
  [
    'llvm.stacksave',
    () => {
      throw restriction(
        'a kernel cannot have an array whose size is known only at run time',
        'Make the size `constexpr`, or use a local accessor.',
      );
    },
  ],
]);

/** The handler for a function, if it is built in. */
export function builtIn(name: string): Handler | undefined {
  const intrinsic = name.startsWith('llvm.');
  const plain = intrinsic ? name.replace(/(\.[pif]\d+)+$/, '') : name;
  const handler = HANDLERS.get(plain);
  if (handler) return handler;
  const expand = intrinsic
    ? numericFunction(plain.slice(5))
    : (numericFunction(name) ?? numericFunction(name.replace(/f$/, '')));
  if (!expand) return undefined;
  return ({ builder, checking }, { operands, type }) => {
    const result = expand(builder, operands, type);
    if (!Array.isArray(result)) checking.numericCall(plain.replace('llvm.', ''), operands, result);
    if (intrinsic || !Array.isArray(result)) return result;
    // C returns further results through pointers.
    const pointers = operands.filter((operand) => operand.type === 'ptr');
    result.slice(-pointers.length).forEach((part, index) => builder.store(pointers[index], part));
    return result[0];
  };
}
