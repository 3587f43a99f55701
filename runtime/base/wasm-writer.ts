// As much of the WebAssembly binary format as compiled kernels need.
import { utf8Bytes } from './bytes';
import type { Scalar, ValueType } from './value-type';

export type WasmType = 'i32' | 'i64' | 'f32' | 'f64';
type LocalType = WasmType | 'v128';

export function wasmType(type: ValueType): WasmType {
  return type === 'i64' || type === 'f32' || type === 'f64' ? type : 'i32';
}

const TYPE_CODES: Readonly<Record<LocalType, number>> = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b };

const INTEGER_TESTS = 'eqz eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u';
const FLOAT_TESTS = 'eq ne lt gt le ge';
const INTEGER_ARITHMETIC = 'clz ctz popcnt add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr';
const FLOAT_ARITHMETIC = 'abs neg ceil floor trunc nearest sqrt add sub mul div min max copysign';
const CONVERSIONS = 'convert_i32_s convert_i32_u convert_i64_s convert_i64_u';
const SATURATIONS = 'trunc_sat_f32_s trunc_sat_f32_u trunc_sat_f64_s trunc_sat_f64_u';

/** The specification numbers instructions in runs: the first opcode, the type, and the names. */
const RUNS: readonly (readonly [number, string, string])[] = [
  [0x00, '', 'unreachable nop block loop if else'],
  [0x0b, '', 'end br br_if br_table return call'],
  [0x1a, '', 'drop select'],
  [0x20, 'local.', 'get set tee'],
  [0x28, '', 'i32.load i64.load f32.load f64.load i32.load8_s i32.load8_u i32.load16_s i32.load16_u'],
  [0x36, '', 'i32.store i64.store f32.store f64.store i32.store8 i32.store16'],
  [0x41, '', 'i32.const i64.const f32.const f64.const'],
  [0x45, 'i32.', INTEGER_TESTS],
  [0x50, 'i64.', INTEGER_TESTS],
  [0x5b, 'f32.', FLOAT_TESTS],
  [0x61, 'f64.', FLOAT_TESTS],
  [0x67, 'i32.', INTEGER_ARITHMETIC],
  [0x79, 'i64.', INTEGER_ARITHMETIC],
  [0x8b, 'f32.', FLOAT_ARITHMETIC],
  [0x99, 'f64.', FLOAT_ARITHMETIC],
  [0xa7, 'i32.', 'wrap_i64'],
  [0xac, 'i64.', 'extend_i32_s extend_i32_u'],
  [0xb2, 'f32.', `${CONVERSIONS} demote_f64`],
  [0xb7, 'f64.', `${CONVERSIONS} promote_f32`],
  [0xbc, '', 'i32.reinterpret_f32 i64.reinterpret_f64 f32.reinterpret_i32 f64.reinterpret_i64'],
  [0xfc00, 'i32.', SATURATIONS],
  [0xfc04, 'i64.', SATURATIONS],
  [0xfc0a, 'memory.', 'copy fill'],
  [0xfd00, 'v128.', 'load'],
  [0xfd13, 'f32x4.', 'splat'],
  [0xfd1f, 'f32x4.', 'extract_lane replace_lane'],
  [0xfde4, 'f32x4.', 'add sub mul div'],
];
const OPCODES = new Map(
  RUNS.flatMap(([first, prefix, names]) => names.split(' ').map((name, index) => [prefix + name, first + index])),
);
const NO_RESULT = 0x40;
const UNLIKELY = 0;

function unsigned(value: number): number[] {
  const bytes: number[] = [];
  for (; value >= 0x80; value = Math.floor(value / 0x80)) bytes.push((value % 0x80) | 0x80);
  return [...bytes, value];
}

function signed(value: bigint): number[] {
  const bytes: number[] = [];
  for (; value < -0x40n || value >= 0x40n; value >>= 7n) bytes.push(Number(value & 0x7fn) | 0x80);
  return [...bytes, Number(value & 0x7fn)];
}

/** The body of a function whose parameters are all `i32`. */
export class WasmFunction {
  private readonly bytes: number[] = [];
  private readonly locals: LocalType[] = [];
  private readonly rareBranches: number[] = [];

  constructor(private readonly parameters: number) {}

  local(type: LocalType): number {
    return this.parameters + this.locals.push(type) - 1;
  }

  op(name: string, ...immediates: number[]): this {
    const opcode = OPCODES.get(name);
    if (opcode === undefined) throw new Error(`WebAssembly has no instruction ${name}.`);
    if (opcode > 0xff) this.bytes.push(opcode >> 8, ...unsigned(opcode & 0xff));
    else this.bytes.push(opcode);
    for (const immediate of immediates) {
      if (immediate < 0x80) this.bytes.push(immediate);
      else this.bytes.push(...unsigned(immediate));
    }
    return this;
  }

  get(local: number): this {
    return this.op('local.get', local);
  }

  set(local: number): this {
    return this.op('local.set', local);
  }

  open(kind: 'block' | 'loop' | 'if', result?: WasmType): this {
    return this.op(kind, result ? TYPE_CODES[result] : NO_RESULT);
  }

  /** Opens an `if` that is seldom taken, so that the engine keeps its calls and spills out of the usual path. */
  rarely(result?: WasmType): this {
    this.rareBranches.push(this.bytes.length);
    return this.open('if', result);
  }

  branchRarely(depth: number): this {
    this.rareBranches.push(this.bytes.length);
    return this.op('br_if', depth);
  }

  constant(type: WasmType, value: Scalar): this {
    this.op(`${type}.const`);
    if (type === 'i32') this.bytes.push(...signed(BigInt(Number(value) | 0)));
    else if (type === 'i64') this.bytes.push(...signed(BigInt.asIntN(64, BigInt(value))));
    else this.bytes.push(...new Uint8Array((type === 'f32' ? Float32Array : Float64Array).of(Number(value)).buffer));
    return this;
  }

  i32(value: number): this {
    return this.constant('i32', value);
  }

  load(type: ValueType, offset = 0): this {
    this.op(
      type === 'i1' || type === 'i8' ? 'i32.load8_u' : type === 'i16' ? 'i32.load16_u' : `${wasmType(type)}.load`,
      0,
      offset,
    );
    return type === 'i1' ? this.i32(1).op('i32.and') : this;
  }

  store(type: ValueType, offset = 0): this {
    return this.op(
      type === 'i1' || type === 'i8' ? 'i32.store8' : type === 'i16' ? 'i32.store16' : `${wasmType(type)}.store`,
      0,
      offset,
    );
  }

  encode(): { body: number[]; hints: number[] } {
    const locals = vector(this.locals.map((type) => [1, TYPE_CODES[type]]));
    const hints = vector(this.rareBranches.map((at) => [...unsigned(locals.length + at), 1, UNLIKELY]));
    return { body: sized(locals.concat(this.bytes, OPCODES.get('end')!)), hints };
  }
}

export interface Signature {
  readonly parameters: readonly WasmType[];
  readonly result?: WasmType;
}

const sized = (bytes: readonly number[]): number[] => unsigned(bytes.length).concat(bytes);
const vector = (items: readonly (readonly number[])[]): number[] => unsigned(items.length).concat(items.flat());
const text = (name: string): number[] => sized([...utf8Bytes(name)]);
const section = (id: number, items: readonly (readonly number[])[]): number[] => [id].concat(sized(vector(items)));

/** A module that imports `device.memory` and each function from `device`, and exports the others by their indices. */
export function encodeModule(
  imports: ReadonlyMap<string, Signature>,
  signature: Signature,
  functions: readonly WasmFunction[],
): Uint8Array<ArrayBuffer> {
  const codes = (types: readonly WasmType[]): number[] => vector(types.map((type) => [TYPE_CODES[type]]));
  const types = [...imports.values(), signature].map(({ parameters, result }) => [
    0x60,
    ...codes(parameters),
    ...codes(result ? [result] : []),
  ]);
  const imported = [...imports.keys()].map((name, index) => [
    ...text('device'),
    ...text(name),
    0x00,
    ...unsigned(index),
  ]);
  const encoded = functions.map((each) => each.encode());
  const hints = vector(encoded.map((each, index) => unsigned(imports.size + index).concat(each.hints)));
  return Uint8Array.from(
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, types),
      section(2, [...imported, [...text('device'), ...text('memory'), 0x02, 0x00, 0]]),
      section(
        3,
        functions.map(() => unsigned(imports.size)),
      ),
      section(
        7,
        functions.map((_, index) => [...text(String(index)), 0x00, ...unsigned(imports.size + index)]),
      ),
      [0].concat(sized(text('metadata.code.branch_hint').concat(hints))),
      section(
        10,
        encoded.map(({ body }) => body),
      ),
    ),
  );
}
