// Typed WGSL text that knows when it needs parentheses.

/** Integers narrower than a word are zero-extended in a `u32`. A `vec2u` holds 64 bits. */
export type WgslType = 'bool' | 'i32' | 'u32' | 'f32' | 'vec2u';

/** From the tightest binding. WGSL refuses to mix `bitwise` operators, or `logical` ones, without parentheses. */
const LEVELS = ['unary', 'multiplicative', 'additive', 'bitwise', 'relational', 'logical'] as const;
type Level = (typeof LEVELS)[number];

export interface Expression {
  readonly text: string;
  readonly type: WgslType;
  readonly level: Level;
  /** WGSL evaluates it while compiling, under stricter rules. */
  readonly constant?: boolean;
  /** An integer literal's value. */
  readonly integer?: number;
  /** The same bits, before they were converted to this type. */
  readonly original?: Expression;
  /** For arithmetic with two operands, those. */
  readonly parts?: { readonly left: string; readonly operator: string; readonly right: string };
  /** Its negation, where that has a better spelling than `!`. */
  readonly opposite?: string;
}

const OPPOSITES: Readonly<Record<string, string>> = {
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  '==': '!=',
  '!=': '==',
};

export function named(text: string, type: WgslType): Expression {
  return { text, type, level: 'unary' };
}

export function integer(value: number, type: WgslType = 'u32'): Expression {
  const text =
    type === 'i32'
      ? `${value | 0}`
      : value >>> 0 >= 0xffff_0000
        ? `0x${(value >>> 0).toString(16)}u`
        : `${value >>> 0}u`;
  return { ...named(text, type), constant: true, integer: value | 0 };
}

export function isSubnormal(value: number): boolean {
  return value !== 0 && Math.abs(value) < 2 ** -126;
}

/** The shortest literal for a float, if WGSL has one that is sure to keep its bits. */
export function floatLiteral(value: number): string | undefined {
  if (!Number.isFinite(value) || isSubnormal(value) || Object.is(value, -0)) return undefined;
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  // The short form of the largest float lies beyond it.
  const text = `${Math.abs(value) > 3.4e38 ? value : Number(value.toPrecision(digits))}`;
  return /[.e]/.test(text) ? `${text}f` : `${text}.0f`;
}

export function float(value: number): Expression {
  const literal = floatLiteral(value);
  if (literal) return { ...named(literal, 'f32'), constant: true };
  const [bits] = new Uint32Array(new Float32Array([value]).buffer);
  return named(`from_bits(0x${bits.toString(16)}u)`, 'f32');
}

function within(operand: Expression, loosest: Level): string {
  return LEVELS.indexOf(operand.level) <= LEVELS.indexOf(loosest) ? operand.text : `(${operand.text})`;
}

export function call(name: string, type: WgslType, ...operands: Expression[]): Expression {
  // `f(a < b, c > d)` would parse as a template list.
  const texts = operands.map((operand, index) =>
    index < operands.length - 1 && operand.text.includes(' < ') ? within(operand, 'bitwise') : operand.text,
  );
  return { ...named(`${name}(${texts.join(', ')})`, type), constant: operands.every(({ constant }) => constant) };
}

export function unary(operator: string, operand: Expression): Expression {
  const text = operand.text.startsWith('-') ? `(${operand.text})` : within(operand, 'unary');
  return { ...named(`${operator}${text}`, operand.type), constant: operand.constant };
}

export function binary(left: Expression, operator: string, right: Expression): Expression {
  const join = (level: Level, leftmost: Level, rightmost: Level, sign = operator): Expression => ({
    text: `${within(left, leftmost)} ${sign} ${within(right, rightmost)}`,
    type: level === 'relational' ? 'bool' : left.type,
    level,
    constant: left.constant && right.constant,
    parts: level === 'relational' || level === 'logical' ? undefined : { left: left.text, operator, right: right.text },
  });
  if ('*/%'.includes(operator)) return join('multiplicative', 'multiplicative', 'unary');
  if ('+-'.includes(operator)) return join('additive', 'additive', 'multiplicative');
  if (operator === '&&' || operator === '||') {
    const chains = !left.text.includes(operator === '&&' ? '||' : '&&');
    return join('logical', chains ? 'logical' : 'relational', 'relational');
  }
  if (!(operator in OPPOSITES)) return join('bitwise', 'unary', 'unary');
  const comparison = join('relational', 'additive', 'additive');
  if (left.type === 'f32') return comparison;
  return { ...comparison, opposite: join('relational', 'additive', 'additive', OPPOSITES[operator]).text };
}

/** A statement without its semicolon: `x = y`, or the shorter `x += y` or `x++` where that means the same. */
export function assignment(target: string, { text, parts }: Expression): string {
  if (parts?.left !== target) return `${target} = ${text}`;
  const { operator, right } = parts;
  return '+-'.includes(operator) && /^1u?$/.test(right)
    ? `${target}${operator}${operator}`
    : `${target} ${operator}= ${right}`;
}

export function not(condition: Expression): Expression {
  if (condition.opposite) return { ...condition, text: condition.opposite, opposite: condition.text };
  if (condition.original?.type === 'bool') return condition.original;
  return { ...unary('!', condition), original: condition };
}

/** The same bits as another type. A `bool` is 0 or 1. */
export function convert(value: Expression, type: WgslType): Expression {
  if (value.type === type) return value;
  if (type === 'bool') return binary(value, '!=', integer(0, value.type));
  if (value.type === 'bool') return call(type, type, value);
  if (value.original) return convert(value.original, type);
  if (value.integer !== undefined && type !== 'f32') return integer(value.integer, type);
  if (value.type !== 'f32' && type !== 'f32') return { ...call(type, type, value), original: value };
  if (type === 'f32' && value.constant)
    return { ...named(`from_bits(${convert(value, 'u32').text})`, type), original: value };
  return { ...call(`bitcast<${type}>`, type, value), original: value };
}

/** The same value, which WGSL will not evaluate while compiling. */
export function atRunTime(value: Expression): Expression {
  if (value.type === 'bool' || value.type === 'vec2u') return value;
  return convert(named(`at_run_time(${convert(value, 'u32').text})`, 'u32'), value.type);
}
