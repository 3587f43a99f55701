import { latin1Bytes, latin1Text } from '../../../base/bytes';
import type { Scalar, Service } from '../../../compiler/kernel/ir';
import type { FaultCheck } from '../../../run/kernel-faults';
import type { Run } from '../../../run/run';
import { type FloatFormat, formatMagnitude, isNegative } from './number-format';
import { formatPrintf } from './printf';

export type OutputService = Exclude<Service, FaultCheck>;

/** One work-item's side of one `sycl::stream`. */
interface StreamState {
  readonly item: number;
  pending: string;
  base: number;
  showBase: boolean;
  showSign: boolean;
  style: FloatFormat['style'];
  precision?: number;
  width: number;
}

const MANIPULATORS: Readonly<Record<string, Partial<StreamState>>> = {
  dec: { base: 10 },
  hex: { base: 16 },
  oct: { base: 8 },
  showbase: { showBase: true },
  noshowbase: { showBase: false },
  showpos: { showSign: true },
  noshowpos: { showSign: false },
  fixed: { style: 'f' },
  scientific: { style: 'e' },
  hexfloat: { style: 'a' },
  defaultfloat: { style: 'g' },
};
const MAX_PENDING = 1 << 16;

/** What a launch prints. Text is in Latin-1, so that each character stands for a byte. */
export class KernelOutput {
  private readonly streams = new Map<number, Map<string, StreamState>>();
  /** How many pieces each work-item has printed in this pass, and in any pass. Kept only where there can be replays. */
  private readonly printed?: { now: Map<string, number>; ever: Map<string, number> };
  private unsent = '';

  constructor(
    private readonly run: Run,
    replayable: boolean,
  ) {
    if (replayable) this.printed = { now: new Map(), ever: new Map() };
  }

  textAt = (address: number): string => {
    const { bytes } = this.run.host.memory;
    const end = bytes.indexOf(0, address);
    return latin1Text(bytes.subarray(address, Math.max(end, address)));
  };

  call(service: OutputService, group: number, item: number, operands: readonly Scalar[]): void {
    if (service === 'printf') {
      return this.print(
        group,
        item,
        formatPrintf(this.textAt(Number(operands[0]) >>> 0), operands.slice(1), this.textAt),
      );
    }
    const [id, value, detail] = operands;
    const stream = this.streamOf(group, item, Number(id));
    const name = service === 'stream_manipulate' ? this.textAt(Number(value) >>> 0) : undefined;
    if (service !== 'stream_manipulate') {
      stream.pending += this.format(service, stream, value, Number(detail)).padStart(
        Math.min(stream.width, MAX_PENDING),
      );
      stream.width = 0;
    } else if (name === 'setw') stream.width = Number(detail);
    else if (name === 'setprecision')
      stream.precision = Number(detail) < 0 ? undefined : Math.min(Number(detail), 1000);
    else if (name === 'endl') stream.pending += '\n';
    else Object.assign(stream, MANIPULATORS[name!]);
    if (name === 'endl' || name === 'flush' || stream.pending.length > MAX_PENDING) this.flushStream(group, stream);
  }

  /** A stream is flushed when its work-item ends. */
  finishGroup(group: number): void {
    if (this.streams.size === 0) return;
    const streams = [...(this.streams.get(group)?.values() ?? [])];
    for (const stream of streams.sort((left, right) => left.item - right.item)) this.flushStream(group, stream);
    this.streams.delete(group);
  }

  /** Hands over what has been printed. */
  send(): void {
    if (this.unsent === '') return;
    this.run.host.flushOutput();
    this.run.output.stdout(latin1Bytes(this.unsent));
    this.unsent = '';
  }

  restart(): void {
    this.streams.clear();
    this.printed?.now.clear();
  }

  private format(
    service: Exclude<OutputService, 'printf' | 'stream_manipulate'>,
    stream: StreamState,
    value: Scalar,
    bytes: number,
  ): string {
    const sign = (negative: boolean): string => (negative ? '-' : stream.showSign ? '+' : '');
    switch (service) {
      case 'stream_text':
        return this.textAt(Number(value) >>> 0);
      case 'stream_char':
        return String.fromCharCode(Number(value) & 0xff);
      case 'stream_pointer':
        return `0x${(Number(value) >>> 0).toString(16)}`;
      case 'stream_float':
        // Unlike printf, DPC++'s stream gives a NaN no sign.
        return sign(!Number.isNaN(value) && isNegative(Number(value))) + formatMagnitude(Number(value), stream);
      case 'stream_signed':
      case 'stream_unsigned': {
        const integer = value as bigint;
        if (service === 'stream_signed' && stream.base === 10)
          return sign(integer < 0n) + (integer < 0n ? -integer : integer);
        const prefix = !stream.showBase || stream.base === 10 || integer === 0n ? '' : stream.base === 16 ? '0x' : '0';
        return prefix + BigInt.asUintN(service === 'stream_signed' ? 8 * bytes : 64, integer).toString(stream.base);
      }
    }
  }

  private streamOf(group: number, item: number, id: number): StreamState {
    const streams = this.streams.get(group) ?? this.streams.set(group, new Map()).get(group)!;
    const key = `${item} ${id}`;
    if (!streams.has(key))
      streams.set(key, { item, pending: '', base: 10, showBase: false, showSign: false, style: 'g', width: 0 });
    return streams.get(key)!;
  }

  private flushStream(group: number, stream: StreamState): void {
    if (stream.pending !== '') this.print(group, stream.item, stream.pending);
    stream.pending = '';
  }

  private print(group: number, item: number, text: string): void {
    if (this.printed) {
      const key = `${group} ${item}`;
      const count = (this.printed.now.get(key) ?? 0) + 1;
      this.printed.now.set(key, count);
      if (count <= (this.printed.ever.get(key) ?? 0)) return;
      this.printed.ever.set(key, count);
    }
    this.unsent += text;
    if (this.unsent.length > MAX_PENDING) this.send();
  }
}
