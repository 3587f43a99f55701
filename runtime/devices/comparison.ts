// Compare mode: finds the first element in which a kernel's results on WebGPU differ from those on the CPU.
import { capturedViews } from '../kernel/captures';
import { delinearize, type Launch } from '../kernel/launch';
import type { SourceType } from '../llvm/source-type';
import type { Allocation } from '../memory/allocation';
import type { Run } from '../run';
import { fieldAt } from '../wgsl/closure-layout';

/** Floats may differ by this share of their size, or by its square of the largest among them. */
const TOLERANCE = 2 ** -11;
const WORD: SourceType = { kind: 'scalar', name: 'unsigned int', size: 4, encoding: 'unsigned' };

export interface Difference {
  /** As the source would write it: `out[3][1].x`. */
  readonly element: string;
  readonly cpu: string;
  readonly gpu: string;
  /** Both are floats, and close enough for rounding to explain it. */
  readonly rounding: boolean;
}

function readValue(bytes: Uint8Array, at: number, type: SourceType): number | bigint {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  if (isFloat(type)) return type.size === 4 ? view.getFloat32(at, true) : view.getFloat64(at, true);
  const bits = bytes.subarray(at, at + type.size).reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return type.kind === 'scalar' && type.encoding.startsWith('signed') ? BigInt.asIntN(8 * type.size, bits) : bits;
}

function isFloat(type: SourceType): boolean {
  return type.kind === 'scalar' && type.encoding === 'float' && (type.size === 4 || type.size === 8);
}

function largestFloat({ buffer, byteOffset, length }: Uint8Array): number {
  const floats = new Float32Array(buffer, byteOffset, length >> 2);
  return floats.reduce((largest, value) => (Number.isFinite(value) ? Math.max(largest, Math.abs(value)) : largest), 0);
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
  if (Buffer.compare(cpu, gpu) === 0) return undefined;
  const view = capturedViews(launch, (address) => run.allocations.find(address)).find(
    (each) => each.allocation === allocation,
  );
  const { element = WORD, extents = [], address: origin = allocation.address } = view ?? {};
  const name = view?.name ?? `((unsigned *)0x${origin.toString(16)})`;
  let [slight, floor]: [Difference?, number?] = [];

  for (let at = 0; at < cpu.length; at++) {
    if (cpu[at] === gpu[at] || run.allocations.isUninitialized(allocation, allocation.address + at, 1)) continue;
    const index = Math.floor((allocation.address + at - origin) / element.size);
    const field = fieldAt(element, allocation.address + at - origin - index * element.size);
    const start = at - field.inside;
    if (field.type.kind === 'record' || start < 0 || start + field.type.size > cpu.length) continue;
    const [expected, actual] = [cpu, gpu].map((side) => readValue(side, start, field.type));
    at = start + field.type.size - 1;
    if (expected === actual || (Number.isNaN(expected) && Number.isNaN(actual))) continue;

    const allowed = (size: number): number =>
      TOLERANCE * Math.abs(size) + (floor ??= largestFloat(cpu) * TOLERANCE ** 2);
    const rounding =
      typeof expected === 'number' &&
      Number.isFinite(expected) &&
      Math.abs(expected - Number(actual)) <= allowed(expected);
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
