// Instrumented code calls the support library before each statement and access, and nearly every call does nothing.
// This puts the test for that in the caller. It works on the linked binary, where it takes milliseconds; the same
// branches in the IR would double the time that LLVM takes to generate the code.
import { concatenated, utf8Text } from '../../base/bytes';
import { WasmFunction, wasmType } from '../../base/wasm-writer';
import { ByteReader, paddedLeb, SECTIONS, sectionsOf } from '../../base/wasm-binary';
import {
  FAR_WINDOW,
  GRANULE_SHIFT,
  POLL_COUNTDOWN,
  UNWRITTEN_MARK,
  UNWRITTEN_MARK_BITS,
  VISIT,
  WANTED,
  WATCH_TABLE,
} from '../abi/host-layout';
import { SHADOW_FRAME } from '../abi/structs';
import { SUPPORT_CALLS, SUPPORT_RESULTS, type SupportCall, supportSymbol } from './support-calls';

/**
 * Leaves the result that the call would have, if it has one, and then a condition that is true only where the call can
 * be left out. `operands` are locals, and a spare one follows them.
 */
type Filter = (code: WasmFunction, ...operands: number[]) => void;

const WORD = 2;

const unwatched: Filter = (code, address) =>
  code.get(address).i32(GRANULE_SHIFT).op('i32.shr_u').op('i32.load8_u', 0, WATCH_TABLE).op('i32.eqz');

const unmarked: Filter = (code, address) =>
  code
    .get(address)
    .op('i32.load', 0, 0)
    .i32(UNWRITTEN_MARK_BITS | 0)
    .op('i32.and')
    .i32(UNWRITTEN_MARK | 0)
    .op('i32.ne');

/** A watched address may have no memory. */
const plain: Filter = (code, address) => {
  unwatched(code, address);
  unmarked(code.open('if', 'i32'), address);
  code.op('else').i32(0).op('end');
};

const FILTERS: Partial<Record<SupportCall, Filter>> = {
  load: unwatched,
  use: plain,
  mask: plain,
  use_copy: unmarked,
  carry: (code, _target, source) => unwatched(code, source),
  store: unwatched,
  statement(code, frame, site, word) {
    code.get(frame).get(site).op('i32.store', WORD, SHADOW_FRAME.offsetOf('site'));
    // The support library finds the site in the frame, so its local is free.
    code.get(word).get(word).op('i32.load', WORD, 0).i32(VISIT).op('i32.add').op('local.tee', site);
    code.op('i32.store', WORD, 0).get(site).i32(WANTED).op('i32.and').op('i32.eqz');
  },
  loop(code, left) {
    code.i32(0).i32(0).op('i32.load', WORD, POLL_COUNTDOWN).i32(1).op('i32.sub').op('local.tee', left);
    code.op('i32.store', WORD, POLL_COUNTDOWN).get(left).i32(0).op('i32.gt_s');
  },
  within: (code, address, size, base, extent) =>
    code.get(address).get(base).op('i32.sub').get(extent).get(size).op('i32.sub').op('i32.le_u'),
  pointer: (code, value) => code.get(value).op('i32.wrap_i64').get(value).constant('i64', FAR_WINDOW).op('i64.lt_u'),
  address: (code, pointer) => code.get(pointer).op('i64.extend_i32_u').get(pointer).i32(FAR_WINDOW).op('i32.lt_u'),
  element(code, base, bytes) {
    code.get(base).get(bytes).op('i32.wrap_i64').op('i32.add');
    code.get(base).op('i64.extend_i32_u').get(bytes).op('i64.add').constant('i64', FAR_WINDOW).op('i64.lt_u');
    code.get(base).i32(FAR_WINDOW).op('i32.lt_u').op('i32.and');
  },
};

/** The linker must export these, so that their indices are known. */
export const INLINED_SYMBOLS = Object.keys(FILTERS).map((name) => supportSymbol(name as SupportCall));

const [CALL, I32, I64] = [0x10, 0x7f, 0x7e];
/** The linker leaves each call's index in five bytes, a sequence that no other instructions make. */
const CALL_SIZE = 6;
/** The locals that hold a call's operands: so many of each type. */
const [MAX_WORDS, MAX_WIDE] = [4, 1];

/** Returns the program with each call that has a filter made only where the filter asks for it. */
export function inlineChecks(program: Uint8Array): Uint8Array {
  const sections = [...sectionsOf(program)];
  const reader = (id: number): ByteReader => new ByteReader(sections.find((section) => section.id === id)!.body);

  const types = reader(SECTIONS.type);
  const parameterCounts = types.list(() => (types.take(1), [types.sized(), types.sized()][0].length));
  const functions = reader(SECTIONS.function);
  const parameters = functions.list(() => parameterCounts[functions.number()]);
  const exports = reader(SECTIONS.export);
  const indices = new Map(exports.list(() => [utf8Text(exports.sized()), (exports.take(1), exports.number())]));
  const calls = new Map<number, SupportCall>();
  for (const name of Object.keys(FILTERS) as SupportCall[]) calls.set(indices.get(supportSymbol(name))!, name);

  const code = reader(SECTIONS.code);
  const bodies = code.list(() => code.sized()).map((body, index) => rewriteBody(body, parameters[index], calls));
  const newCode = concatenated([paddedLeb(bodies.length), ...bodies.flatMap((body) => [paddedLeb(body.length), body])]);
  const parts = sections.flatMap(({ id, body }) => {
    const written = id === SECTIONS.code ? newCode : body;
    return [Uint8Array.of(id), paddedLeb(written.length), written];
  });
  return concatenated([program.subarray(0, sections[0].start), ...parts]);
}

function rewriteBody(body: Uint8Array, parameters: number, calls: ReadonlyMap<number, SupportCall>): Uint8Array {
  const reader = new ByteReader(body);
  const groups = reader.list(() => [reader.number(), reader.take(1)[0]]);
  const firstSpare = groups.reduce((sum, [count]) => sum + count, parameters);
  const replacements = new Map<number, Uint8Array>();
  const parts: Uint8Array[] = [];
  let copied = reader.position;
  for (let at = body.indexOf(CALL, copied); at >= 0; at = body.indexOf(CALL, at + 1)) {
    const isPadded = body[at + 5] === 0 && body[at + 4] === 0x80 && body[at + 1] & body[at + 2] & body[at + 3] & 0x80;
    const callee = isPadded ? new ByteReader(body, at + 1).number() : -1;
    if (!calls.has(callee)) continue;
    if (!replacements.has(callee)) replacements.set(callee, filteredCall(calls.get(callee)!, callee, firstSpare));
    parts.push(body.subarray(copied, at), replacements.get(callee)!);
    copied = at + CALL_SIZE;
  }
  if (parts.length === 0) return body;
  groups.push([MAX_WORDS, I32], [MAX_WIDE, I64]);
  const locals = groups.flatMap(([count, type]) => [paddedLeb(count), Uint8Array.of(type)]);
  return concatenated([paddedLeb(groups.length), ...locals, ...parts, body.subarray(copied)]);
}

function filteredCall(name: SupportCall, callee: number, firstSpare: number): Uint8Array {
  const code = new WasmFunction(0);
  let [word, wide] = [firstSpare, firstSpare + MAX_WORDS];
  const operands = SUPPORT_CALLS[name].map((type) => (type === 'i64' ? wide++ : word++));
  for (const local of operands.toReversed()) code.set(local);
  const result = SUPPORT_RESULTS[name];
  // V8's first tier gives a block's end the registers of the first way that gets there, so the usual way must be that.
  code.open('block', result && wasmType(result));
  FILTERS[name]!(code, ...operands, word);
  code.op('br_if', 0);
  if (result) code.op('drop');
  for (const local of operands) code.get(local);
  code.op('call', callee);
  // Of the encoded function, this drops the size and the empty list of locals. Its `end` closes the block.
  return new ByteReader(Uint8Array.from(code.encode().body)).sized().subarray(1);
}
