// Compare mode: finds the first element in which a kernel's results on WebGPU differ from those on the CPU.
import { getOrAdd } from '../../base/maps';
import { capturedViews } from '../../compiler/kernel/captures';
import { delinearize, type Launch } from '../../compiler/kernel/launch';
import type { SourceType } from '../../compiler/llvm/source-type';
import type { Allocation } from '../../base/allocation';
import { sameBytes, viewOf } from '../../base/bytes';
import type { Run } from '../../run/run';
import { type ClosureField, fieldAt } from '../../compiler/wgsl/analysis/closure-layout';

const WORD: SourceType = { kind: 'scalar', name: 'unsigned int', size: 4, encoding: 'unsigned' };

interface FloatFormat {
  readonly size: number;
  /** Values may differ by this share of their size, or by its square of the largest among them. */
  readonly tolerance: number;
  read(view: DataView, at: number): number;
}

/** Decodes 16 bits of IEEE 754, of which this many are the fraction. */
function shortFloat(fractionBits: number): FloatFormat {
  const [one, topExponent] = [2 ** fractionBits, 2 ** (15 - fractionBits) - 1];
  const magnitude = (exponent: number, fraction: number): number => {
    if (exponent === topExponent) return fraction === 0 ? Infinity : NaN;
    return (fraction / one + Math.sign(exponent)) * 2 ** (Math.max(exponent, 1) - (topExponent >> 1));
  };
  return {
    size: 2,
    tolerance: 4 / one,
    read(view, at) {
      const bits = view.getUint16(at, true);
      return (bits >> 15 ? -1 : 1) * magnitude((bits >> fractionBits) & topExponent, bits % one);
    },
  };
}

const FLOAT: FloatFormat = { size: 4, tolerance: 2 ** -11, read: (view, at) => view.getFloat32(at, true) };
const DOUBLE: FloatFormat = { size: 8, tolerance: 2 ** -11, read: (view, at) => view.getFloat64(at, true) };
const FLOAT_CLASSES = new Map([
  ['sycl::half', shortFloat(10)],
  ['sycl::ext::oneapi::bfloat16', shortFloat(7)],
]);

export interface Difference {
  /** As the source would write it: `out[3][1].x`. */
  readonly element: string;
  readonly cpu: string;
  readonly gpu: string;
  /** Both are floats, and close enough for rounding to explain it. */
  readonly rounding: boolean;
}

function formatOf({ type, owner }: ClosureField): FloatFormat | undefined {
  if (type.kind === 'scalar' && type.encoding === 'float')
    return [FLOAT, DOUBLE].find(({ size }) => size === type.size);
  return owner && FLOAT_CLASSES.get(owner.template);
}

function readInteger(bytes: Uint8Array, at: number, type: SourceType): bigint {
  const bits = bytes.subarray(at, at + type.size).reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return type.kind === 'scalar' && type.encoding.startsWith('signed') ? BigInt.asIntN(8 * type.size, bits) : bits;
}

/** The largest finite magnitude of one field, which lies at `at` and every `stride` bytes before and after it. */
function largestOf(view: DataView, format: FloatFormat, at: number, stride: number): number {
  let largest = 0;
  for (let place = at % stride; place + format.size <= view.byteLength; place += stride) {
    const size = Math.abs(format.read(view, place));
    if (Number.isFinite(size) && size > largest) largest = size;
  }
  return largest;
}

/**
 * Linear memory holds the CPU's results. Returns the first difference that rounding does not explain, or failing
 * that the first that it does. Padding, and bytes that nothing wrote, do not count.
 */
export function compareResults(
  run: Run,
  launch: Launch,
  allocation: Allocation,
  gpu: Uint8Array,
): Difference | undefined {
  const { bytes } = run.host.memory;
  const cpu = bytes.subarray(allocation.address, allocation.address + allocation.size);
  if (sameBytes(cpu, gpu)) return undefined;
  const view = capturedViews(launch, (address) => run.allocations.find(address)).find(
    (each) => each.allocation === allocation,
  );
  const { element = WORD, extents = [], address: origin = allocation.address } = view ?? {};
  const name = view?.name ?? `((unsigned *)0x${origin.toString(16)})`;
  const [cpuView, gpuView] = [viewOf(cpu), viewOf(gpu)];
  const largest = new Map<number, number>();
  let slight: Difference | undefined;

  function isRounding(format: FloatFormat, at: number): boolean {
    const [expected, actual] = [format.read(cpuView, at), format.read(gpuView, at)];
    const scale = getOrAdd(largest, at % element.size, () => largestOf(cpuView, format, at, element.size));
    const allowed = format.tolerance * (Math.abs(expected) + format.tolerance * scale);
    return Number.isFinite(expected) && Math.abs(expected - actual) <= allowed;
  }

  for (let at = 0; at < cpu.length; at++) {
    if (cpu[at] === gpu[at] || (allocation.shadow !== 0 && bytes[allocation.shadow + at] !== 0)) continue;
    const index = Math.floor((allocation.address + at - origin) / element.size);
    const field = fieldAt(element, allocation.address + at - origin - index * element.size);
    const start = at - field.inside;
    if (field.type.kind === 'record' || start < 0 || start + field.type.size > cpu.length) continue;
    const format = formatOf(field);
    const [expected, actual] = format
      ? [cpuView, gpuView].map((side) => format.read(side, start))
      : [cpu, gpu].map((side) => readInteger(side, start, field.type));
    at = start + field.type.size - 1;
    if (expected === actual || (Number.isNaN(expected) && Number.isNaN(actual))) continue;

    const rounding = format !== undefined && isRounding(format, start);
    if (rounding && slight) continue;
    const indices = extents.length > 1 && index >= 0 ? delinearize(index, extents) : [index];
    const path = `${indices.map((each) => `[${each}]`).join('')}${field.name && `.${field.name}`}`.replace(
      /\.(\d+)/g,
      '[$1]',
    );
    const show = (value: number | bigint): string =>
      `${typeof value === 'number' ? Number(value.toPrecision(9)) : value}`;
    slight = { element: `${name}${path}`, cpu: show(expected), gpu: show(actual), rounding };
    if (!rounding) break;
  }
  return slight;
}
