import { latin1Bytes, utf8Text } from '../../base/bytes';

export class IrSyntaxError extends Error {}

const TOKEN = /\s*([%@!$c]?"[^"]*"|[%@!$#]?[-+\w.$]+|<\{|\}>|\S)/y;

/** Reads one line of LLVM IR. A name keeps its sigil and its quotes. */
export class Tokens {
  /** The next token, or '' at the end. */
  current = '';
  private start = 0;
  private end = 0;
  private previousEnd = 0;

  constructor(readonly text: string) {
    this.next();
  }

  next(): string {
    const taken = this.current;
    this.previousEnd = TOKEN.lastIndex = this.end;
    const match = TOKEN.exec(this.text);
    this.current = match?.[1] ?? '';
    this.end = match ? TOKEN.lastIndex : this.text.length;
    this.start = this.end - this.current.length;
    return taken;
  }

  accept(token: string): boolean {
    if (this.current !== token) return false;
    this.next();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.fail(`'${token}'`);
  }

  integer(): number {
    if (!/^\d+$/.test(this.current)) this.fail('a number');
    return Number(this.next());
  }

  /** Reads items separated by commas, up to and including `close`. */
  list<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    if (this.accept(close)) return items;
    do items.push(item());
    while (this.accept(','));
    this.expect(close);
    return items;
  }

  /** Skips a parenthesised group, if one comes next. */
  skipGroup(): void {
    if (!this.accept('(')) return;
    for (let depth = 1; depth > 0;) {
      const token = this.next();
      if (token === '') this.fail("')'");
      if (token === '(') depth++;
      if (token === ')') depth--;
    }
  }

  get position(): number {
    return this.start;
  }

  /** The text from `position` to the end of the last token taken. */
  since(position: number): string {
    return this.text.slice(position, this.previousEnd);
  }

  fail(expected: string): never {
    throw new IrSyntaxError(`expected ${expected} but found '${this.current}' in: ${this.text.trim().slice(0, 200)}`);
  }
}

/** The bytes of a quoted string, in which `\5C` stands for a byte. */
export function unquoteBytes(quoted: string): Uint8Array {
  const inner = quoted.slice(quoted.indexOf('"') + 1, -1);
  const latin1 = inner.replace(/\\(\\|[0-9a-f]{2})/gi, (_, code: string) =>
    code === '\\' ? code : String.fromCharCode(parseInt(code, 16)),
  );
  return latin1Bytes(latin1);
}

export function unquote(quoted: string): string {
  return quoted.includes('\\') ? utf8Text(unquoteBytes(quoted)) : quoted.slice(quoted.indexOf('"') + 1, -1);
}
