import { Refusal } from '../../refusal';
import { BOOL, INT, VOID, builtinType, pointerTo } from '../../values/builtin-types';
import { type NumberValue, numberValue } from '../../values/value';
import { type Macros, STANDARD_MACROS, expandMacros } from './macros';
import {
  BINARY_LEVELS,
  type BinaryOperator,
  type Expression,
  type Syntax,
  type TypeName,
  type UnaryOperator,
} from './syntax';
import { type Token, characterLiteral, numberLiteral, stringLiteral, tokenize } from './tokens';

/** Keeps the depth of every later walk over the tree far from the end of the stack. */
const MAX_TOKENS = 500;
const CASTS = ['static_cast', 'reinterpret_cast', 'const_cast'];
const LIST_CLASSES = /^((cl::)?sycl::)?(id|range|(u?(char|short|int|long)|half|float|double)(2|3|4|8|16))$/;
const KEYWORD_VALUES = new Map([
  ['true', numberValue(BOOL, 1n)],
  ['false', numberValue(BOOL, 0n)],
  ['nullptr', numberValue(pointerTo(VOID), 0n)],
]);
const LEVEL_OF = new Map<string, number>(
  BINARY_LEVELS.flatMap((row, level) => row.map((text) => [text, level] as const)),
);

export function parseExpression(source: string, macros: Macros = STANDARD_MACROS, mayAssign = false): Expression {
  const expanded = expandMacros(source, macros);
  try {
    return new Parser(expanded, mayAssign).parse();
  } catch (error) {
    if (!(error instanceof Refusal) || expanded === source) throw error;
    throw new Refusal(`${error.message} With its macros expanded, it reads: ${expanded.slice(0, 200)}`);
  }
}

function literal({ type, number }: NumberValue): Syntax {
  return { kind: 'literal', type, number };
}

function pointedBy(pointer: Expression): Expression {
  return { kind: 'unary', operator: '*', operand: pointer, text: `*${pointer.text}` };
}

class Parser {
  private readonly tokens: Token[];
  private at = 0;

  constructor(
    private readonly source: string,
    private readonly mayAssign: boolean,
  ) {
    this.tokens = tokenize(source);
  }

  parse(): Expression {
    if (this.tokens.length > MAX_TOKENS) throw new Refusal('The expression is too long.');
    const start = this.next;
    let expression = this.assignment();
    const { text } = this.next;
    if (this.accept('@') || this.accept(',')) {
      const first = text === '@' ? expression : pointedBy(expression);
      expression = this.since(start, { kind: 'repeat', first, count: this.assignment() });
    }
    if (this.next.kind !== 'end') this.fail('an operator');
    return expression;
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private accept(text: string): boolean {
    const found = this.next.text === text;
    if (found) this.at++;
    return found;
  }

  private expect(text: string): void {
    if (!this.accept(text)) this.fail(`'${text}'`);
  }

  private fail(wanted: string): never {
    const { kind, text, start } = this.next;
    const where = kind === 'end' ? 'at the end of the expression' : `at column ${start + 1}, but found '${text}'`;
    throw new Refusal(`Expected ${wanted} ${where}.`);
  }

  /** Gives `syntax` the text from the token `first` to here. */
  private since(first: Token, syntax: Syntax): Expression {
    if (syntax.kind === 'assignment' && !this.mayAssign)
      throw new Refusal('Only the Debug Console can assign. To compare, write ==.');
    return { ...syntax, text: this.source.slice(first.start, this.next.start).trim() };
  }

  private assignment(): Expression {
    const first = this.next;
    const left = this.binary(0);
    if (this.accept('?')) {
      const then = this.assignment();
      this.expect(':');
      return this.since(first, { kind: 'conditional', test: left, then, otherwise: this.assignment() });
    }
    if (!/^([-+*/%&|^]|<<|>>)?=$/.test(this.next.text)) return left;
    const operator = this.tokens[this.at++].text.slice(0, -1) as BinaryOperator | '';
    const right = this.assignment();
    const source = operator ? this.since(first, { kind: 'binary', operator, left, right }) : right;
    return this.since(first, { kind: 'assignment', target: left, source });
  }

  private binary(lowest: number): Expression {
    const first = this.next;
    let left = this.unary();
    for (;;) {
      const level = LEVEL_OF.get(this.next.text);
      if (level === undefined || level < lowest) return left;
      const operator = this.tokens[this.at++].text as BinaryOperator;
      left = this.since(first, { kind: 'binary', operator, left, right: this.binary(level + 1) });
    }
  }

  private unary(): Expression {
    const first = this.next;
    if (this.accept('++') || this.accept('--')) {
      const target = this.unary();
      const right = this.since(first, literal(numberValue(INT, 1n)));
      const source = this.since(first, { kind: 'binary', operator: first.text[0] as '+' | '-', left: target, right });
      return this.since(first, { kind: 'assignment', target, source });
    }
    if (/^[-+!~*&]$/.test(first.text)) {
      this.at++;
      return this.since(first, { kind: 'unary', operator: first.text as UnaryOperator, operand: this.unary() });
    }
    const sizeOf = this.accept('sizeof');
    const type = this.parenthesizedType();
    if (sizeOf)
      return this.since(first, type ? { kind: 'size-of-type', type } : { kind: 'size-of', operand: this.unary() });
    return type ? this.since(first, { kind: 'cast', type, operand: this.unary() }) : this.postfix();
  }

  /** `(name)` is a cast only if the name is built in, or if an operand follows that cannot continue an expression. */
  private parenthesizedType(): TypeName | undefined {
    const start = this.at;
    const type = this.accept('(') ? this.typeName() : undefined;
    if (type && this.accept(')')) {
      const operandFollows = this.next.kind !== 'end' && (this.next.kind !== 'punctuation' || this.next.text === '(');
      if (typeof type.base !== 'string' || type.pointers > 0 || operandFollows) return type;
    }
    this.at = start;
    return undefined;
  }

  private typeName(): TypeName | undefined {
    const words: string[] = [];
    while (this.next.kind === 'name') {
      const { text } = this.tokens[this.at++];
      if (!['const', 'volatile', 'struct', 'class', 'enum'].includes(text)) words.push(text);
    }
    const base = builtinType(words) ?? (words.length === 1 ? words[0] : undefined);
    let pointers = 0;
    while (this.accept('*')) pointers++;
    return base === undefined ? undefined : { base, pointers };
  }

  private postfix(): Expression {
    const first = this.next;
    let object = this.primary();
    for (;;) {
      if (this.accept('[')) {
        const index = this.assignment();
        this.expect(']');
        object = this.since(first, { kind: 'index', object, index });
      } else if (this.accept('.')) {
        object = this.since(first, this.member(object));
      } else if (this.accept('->')) {
        object = this.since(first, this.member(pointedBy(object)));
      } else if (this.next.text === '++' || this.next.text === '--') {
        throw new Refusal(`Write ${this.next.text}${object.text}: the debugger has no postfix ${this.next.text}.`);
      } else {
        return object;
      }
    }
  }

  private member(object: Expression): Syntax {
    if (this.next.kind !== 'name') this.fail("a member's name");
    const name = this.tokens[this.at++].text;
    // Its template argument says only how the pointer is decorated.
    if (name === 'get_multi_ptr' && this.accept('<')) {
      this.typeName();
      this.expect('>');
    }
    return this.accept('(')
      ? { kind: 'call', object, name, operands: this.listUntil(')') }
      : { kind: 'member', object, name };
  }

  private listUntil(close: string): Expression[] {
    const elements: Expression[] = [];
    while (!this.accept(close)) {
      if (elements.length > 0 && !this.accept(',')) this.fail(`',' or '${close}'`);
      elements.push(this.assignment());
    }
    return elements;
  }

  private primary(): Expression {
    const first = this.next;
    if (this.accept('(')) {
      const inner = this.assignment();
      this.expect(')');
      return this.since(first, inner);
    }
    if (this.accept('{')) return this.since(first, { kind: 'list', elements: this.listUntil('}') });
    if (first.kind === 'punctuation' || first.kind === 'end') this.fail('a value');
    this.at++;
    if (first.kind === 'name') return this.since(first, this.named(first.text));
    if (first.kind === 'string') return this.since(first, { kind: 'string', characters: stringLiteral(first.text) });
    return this.since(
      first,
      literal(first.kind === 'number' ? numberLiteral(first.text) : characterLiteral(first.text)),
    );
  }

  private named(name: string): Syntax {
    const keyword = KEYWORD_VALUES.get(name);
    if (keyword) return literal(keyword);
    if (CASTS.includes(name)) {
      this.expect('<');
      const type = this.typeName() ?? this.fail('a type');
      this.expect('>');
      return this.castTo(type);
    }
    if (LIST_CLASSES.test(name) && this.atDimensions()) this.at += 3;
    if (LIST_CLASSES.test(name) && (this.next.text === '{' || this.next.text === '(')) {
      return { kind: 'list', elements: this.listUntil(this.tokens[this.at++].text === '{' ? '}' : ')') };
    }
    if (this.next.text !== '(') return { kind: 'name', name };
    const base = builtinType([name]);
    if (base) return this.castTo({ base, pointers: 0 });
    this.at++;
    return { kind: 'call', name, operands: this.listUntil(')') };
  }

  /** Whether `<2>(` or the like comes next. */
  private atDimensions(): boolean {
    return /^<[123]>[({]$/.test(this.tokens.slice(this.at, this.at + 4).reduce((text, token) => text + token.text, ''));
  }

  private castTo(type: TypeName): Syntax {
    this.expect('(');
    const operand = this.assignment();
    this.expect(')');
    return { kind: 'cast', type, operand };
  }
}
