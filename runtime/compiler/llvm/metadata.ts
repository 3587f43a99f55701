import { Tokens, unquote } from './tokens';

/** A node such as `!DILocation(line: 3, scope: !7)`, or a tuple, whose `kind` is empty. */
export class MetadataNode {
  readonly kind: string;
  private readonly fields = new Map<string, string>();
  private readonly elements: string[] = [];

  constructor(
    readonly id: number,
    line: string,
    private readonly resolve: (id: number) => MetadataNode | undefined,
  ) {
    const tokens = new Tokens(line.slice(line.indexOf('=') + 1));
    tokens.accept('distinct');
    this.kind = tokens.next().slice(1);
    if (tokens.accept('{')) this.elements = tokens.list('}', () => valueText(tokens));
    else if (this.kind !== 'DIExpression' && tokens.accept('(')) {
      tokens.list(')', () => {
        const key = tokens.next();
        tokens.expect(':');
        this.fields.set(key, valueText(tokens));
      });
    }
  }

  /** A field as it is written, such as `DW_TAG_member` or `DIFlagA | DIFlagB`. Empty where it is absent. */
  raw(key: string): string {
    return this.fields.get(key) ?? '';
  }

  text(key: string): string {
    return unquote(this.raw(key));
  }

  number(key: string): number {
    return Number(this.raw(key)) || 0;
  }

  node(key: string): MetadataNode | undefined {
    return this.follow(this.raw(key));
  }

  /** The nodes of the tuple that a field refers to. */
  nodes(key: string): MetadataNode[] {
    return this.node(key)?.elements.flatMap((element) => this.follow(element) ?? []) ?? [];
  }

  private follow(reference: string): MetadataNode | undefined {
    return /^!\d+$/.test(reference) ? this.resolve(Number(reference.slice(1))) : undefined;
  }
}

function valueText(tokens: Tokens): string {
  const start = tokens.position;
  for (let depth = 0; tokens.current !== ''; tokens.next()) {
    const token = tokens.current;
    if (token === '(' || token === '{' || token === '[') depth++;
    else if (depth === 0 && (token === ',' || token === ')' || token === '}')) break;
    else if (token === ')' || token === '}' || token === ']') depth--;
  }
  return tokens.since(start);
}
