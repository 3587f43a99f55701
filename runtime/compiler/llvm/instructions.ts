import {
  CASTS,
  type ElementPointer,
  type Operand,
  parseElementPointer,
  parseOperand,
  parseTypedOperand,
} from './operands';
import { Tokens } from './tokens';
import { type LlvmType, type NamedTypes, parseType, POINTER, startsType } from './types';

/** Labels are spelled as operands are, with their `%`. */
type Operation =
  | { readonly kind: 'alloca'; readonly type: LlvmType; readonly count?: Operand; readonly alignment: number }
  | ({ readonly kind: 'load'; readonly type: LlvmType } & Access)
  | ({ readonly kind: 'store'; readonly value: Operand } & Access)
  | ({ readonly kind: 'atomicrmw'; readonly operation: string; readonly value: Operand } & Access)
  | ({ readonly kind: 'cmpxchg'; readonly expected: Operand; readonly value: Operand } & Access)
  | { readonly kind: 'fence'; readonly ordering: string }
  | ({ readonly kind: 'getelementptr' } & ElementPointer)
  /** Arithmetic and comparisons. A comparison's opcode includes its predicate: `icmp.slt`. `nsw` forbids signed wrapping. */
  | {
      readonly kind: 'arithmetic';
      readonly opcode: string;
      readonly operands: readonly Operand[];
      readonly nsw: boolean;
    }
  | { readonly kind: 'cast'; readonly opcode: string; readonly value: Operand; readonly type: LlvmType }
  | { readonly kind: 'select'; readonly operands: readonly Operand[] }
  | { readonly kind: 'phi'; readonly type: LlvmType; readonly incoming: readonly { value: Operand; from: string }[] }
  | { readonly kind: 'extractvalue'; readonly aggregate: Operand; readonly index: number }
  /** An `invoke` is a call with `targets`: where it returns to, and where it unwinds to. */
  | {
      readonly kind: 'call';
      readonly type: LlvmType;
      readonly callee: Operand;
      readonly arguments: readonly Operand[];
      readonly targets?: readonly string[];
    }
  | { readonly kind: 'br'; readonly condition?: Operand; readonly targets: readonly string[] }
  /** The first target is the default; the others go with `cases`. */
  | {
      readonly kind: 'switch';
      readonly value: Operand;
      readonly cases: readonly Operand[];
      readonly targets: readonly string[];
    }
  | { readonly kind: 'ret'; readonly value?: Operand }
  | { readonly kind: 'unreachable' }
  /** A `#dbg_declare` record. The variable is `offset` bytes from `address`, or from the pointer there if `indirect`. */
  | {
      readonly kind: 'declare';
      readonly address: Operand;
      readonly variable: number;
      readonly indirect: boolean;
      readonly offset: number;
    }
  /** Anything else, such as `landingpad` and `resume`. */
  | { readonly kind: 'other'; readonly opcode: string; readonly targets?: readonly string[] };

interface Access {
  readonly pointer: Operand;
  readonly alignment: number;
  /** Present where the access is atomic. */
  readonly ordering?: string;
}

export type LlvmInstruction = Operation & {
  readonly result?: string;
  /** The id of its `DILocation`. */
  readonly location?: number;
  /** The index in `LlvmModule.lines` of its first line, and of the line after its last. */
  readonly line: number;
  readonly endLine: number;
};

const ARITHMETIC = new Set(
  'add sub mul udiv sdiv urem srem shl lshr ashr and or xor fadd fsub fmul fdiv frem fneg icmp fcmp'.split(' '),
);
const FLAGS = new Set(
  'nuw nsw exact disjoint nneg samesign fast nnan ninf nsz arcp contract afn reassoc volatile atomic weak inalloca'.split(
    ' ',
  ),
);

export function parseInstruction(text: string, line: number, endLine: number, named: NamedTypes): LlvmInstruction {
  const tokens = new Tokens(text);
  let result: string | undefined;
  if (tokens.current[0] === '%') {
    result = tokens.next();
    tokens.expect('=');
  }
  const operation = parseOperation(tokens, named);
  const location = (operation.kind === 'declare' ? /!(\d+)\)$/ : /!dbg !(\d+)/).exec(text);
  return Object.assign(operation, { result, location: location ? Number(location[1]) : undefined, line, endLine });
}

function parseOperation(tokens: Tokens, named: NamedTypes): Operation {
  while (/^(must|no)?tail$/.test(tokens.current)) tokens.next();
  const opcode = tokens.next();
  let nsw = false;
  while (FLAGS.has(tokens.current)) nsw = tokens.next() === 'nsw' || nsw;
  const operand = (): Operand => parseTypedOperand(tokens, named);
  const nextOperand = (): Operand => (tokens.expect(','), operand());

  if (ARITHMETIC.has(opcode)) {
    const name = opcode.endsWith('cmp') ? `${opcode}.${tokens.next()}` : opcode;
    const operands = [operand()];
    if (opcode !== 'fneg') operands.push((tokens.expect(','), parseOperand(tokens, operands[0].type, named)));
    return { kind: 'arithmetic', opcode: name, operands, nsw };
  }
  if (CASTS.has(opcode)) {
    const value = operand();
    tokens.expect('to');
    return { kind: 'cast', opcode, value, type: parseType(tokens, named) };
  }
  switch (opcode) {
    case 'alloca': {
      const type = parseType(tokens, named);
      const count = tokens.accept(',') && startsType(tokens.current) ? operand() : undefined;
      return { kind: 'alloca', type, count, alignment: alignmentIn(tokens.text) };
    }
    case 'load':
      return { kind: 'load', type: parseType(tokens, named), ...access(nextOperand(), tokens) };
    case 'store':
      return { kind: 'store', value: operand(), ...access(nextOperand(), tokens) };
    case 'atomicrmw': {
      const [operation, pointer] = [tokens.next(), operand()];
      return { kind: 'atomicrmw', operation, value: nextOperand(), ...access(pointer, tokens) };
    }
    case 'cmpxchg': {
      const pointer = operand();
      return { kind: 'cmpxchg', expected: nextOperand(), value: nextOperand(), ...access(pointer, tokens) };
    }
    case 'fence':
      return { kind: 'fence', ordering: parseOrdering(tokens) ?? tokens.fail('an ordering') };
    case 'getelementptr':
      return { kind: 'getelementptr', ...parseElementPointer(tokens, named) };
    case 'select':
      return { kind: 'select', operands: [operand(), nextOperand(), nextOperand()] };
    case 'phi':
      return parsePhi(tokens, named);
    case 'extractvalue':
      return { kind: 'extractvalue', aggregate: operand(), index: (tokens.expect(','), tokens.integer()) };
    case 'call':
    case 'invoke':
      return parseCall(tokens, named, opcode === 'invoke');
    case 'br':
      if (tokens.current === 'label') return { kind: 'br', targets: [label(tokens)] };
      return { kind: 'br', condition: operand(), targets: [label(tokens, ','), label(tokens, ',')] };
    case 'switch':
      return parseSwitch(tokens, named);
    case 'indirectbr':
      operand();
      tokens.expect(',');
      tokens.expect('[');
      return { kind: 'other', opcode, targets: tokens.list(']', () => label(tokens)) };
    case 'ret':
      return { kind: 'ret', value: tokens.current === 'void' ? undefined : operand() };
    case 'unreachable':
      return { kind: 'unreachable' };
    case '#dbg_declare': {
      tokens.expect('(');
      if (tokens.current !== 'ptr') return { kind: 'other', opcode };
      const address = operand();
      tokens.expect(',');
      const offset = Number(/DW_OP_plus_uconst, (\d+)/.exec(tokens.text)?.[1] ?? 0);
      const indirect = tokens.text.includes('DW_OP_deref');
      return { kind: 'declare', address, variable: Number(tokens.next().slice(1)), indirect, offset };
    }
    default:
      return { kind: 'other', opcode };
  }
}

export function alignmentIn(text: string): number {
  return Number(/, align (\d+)(?=,|$)/.exec(text)?.[1] ?? 1);
}

function parseOrdering(tokens: Tokens): string | undefined {
  if (tokens.accept('syncscope')) tokens.skipGroup();
  return /^[a-z_]+$/.test(tokens.current) ? tokens.next() : undefined;
}

function access(pointer: Operand, tokens: Tokens): Access {
  return { pointer, ordering: parseOrdering(tokens), alignment: alignmentIn(tokens.text) };
}

function label(tokens: Tokens, before?: string): string {
  if (before) tokens.expect(before);
  tokens.expect('label');
  return tokens.next();
}

function parsePhi(tokens: Tokens, named: NamedTypes): Operation {
  const type = parseType(tokens, named);
  const incoming: { value: Operand; from: string }[] = [];
  while (tokens.accept('[')) {
    const value = parseOperand(tokens, type, named);
    tokens.expect(',');
    incoming.push({ value, from: tokens.next() });
    tokens.expect(']');
    tokens.accept(',');
  }
  return { kind: 'phi', type, incoming };
}

/** Skips linkage, calling conventions and return attributes. */
export function skipToType(tokens: Tokens): void {
  while (!startsType(tokens.current)) {
    if (tokens.next() === '') tokens.fail('a type');
    tokens.skipGroup();
  }
}

function parseCall(tokens: Tokens, named: NamedTypes, invoke: boolean): Operation {
  skipToType(tokens);
  const type = parseType(tokens, named);
  tokens.skipGroup();
  const callee = parseOperand(tokens, POINTER, named);
  tokens.expect('(');
  const operands = tokens.list(')', () => parseTypedOperand(tokens, named));
  if (!invoke) return { kind: 'call', type, callee, arguments: operands };
  while (tokens.current !== 'to' && tokens.current !== '') tokens.next();
  return { kind: 'call', type, callee, arguments: operands, targets: [label(tokens, 'to'), label(tokens, 'unwind')] };
}

function parseSwitch(tokens: Tokens, named: NamedTypes): Operation {
  const value = parseTypedOperand(tokens, named);
  const targets = [label(tokens, ',')];
  const cases: Operand[] = [];
  tokens.expect('[');
  while (!tokens.accept(']')) {
    cases.push(parseTypedOperand(tokens, named));
    targets.push(label(tokens, ','));
  }
  return { kind: 'switch', value, cases, targets };
}

/** The values that an instruction reads, as far as its kind is understood. */
export function operandsOf(instruction: LlvmInstruction): readonly Operand[] {
  switch (instruction.kind) {
    case 'alloca':
      return instruction.count ? [instruction.count] : [];
    case 'load':
      return [instruction.pointer];
    case 'store':
    case 'atomicrmw':
      return [instruction.pointer, instruction.value];
    case 'cmpxchg':
      return [instruction.pointer, instruction.expected, instruction.value];
    case 'getelementptr':
      return [instruction.base, ...instruction.indices];
    case 'arithmetic':
    case 'select':
      return instruction.operands;
    case 'cast':
    case 'switch':
    case 'ret':
      return instruction.value ? [instruction.value] : [];
    case 'phi':
      return instruction.incoming.map(({ value }) => value);
    case 'extractvalue':
      return [instruction.aggregate];
    case 'call':
      return [instruction.callee, ...instruction.arguments];
    case 'br':
      return instruction.condition ? [instruction.condition] : [];
    case 'fence':
    case 'unreachable':
    case 'declare':
    case 'other':
      return [];
  }
}
