import { type LlvmInstruction, parseInstruction, skipToType } from './instructions';
import type { LlvmModule } from './module';
import { parseAttributes } from './operands';
import { Tokens } from './tokens';
import { type LlvmType, parseType } from './types';

export interface Parameter {
  readonly name: string;
  readonly type: LlvmType;
  /** The callee gets a copy of its own of what the pointer points to. */
  readonly byValue?: LlvmType;
}

export interface BasicBlock {
  /** With its `%`. */
  readonly label: string;
  readonly instructions: readonly LlvmInstruction[];
}

/** A function that a module defines. Its text is parsed when first needed: a kernel reaches few of them. */
export class LlvmFunction {
  private parsedParameters?: Parameter[];
  private parsedBlocks?: BasicBlock[];

  /** `line` indexes the `define` in the module's lines, and `endLine` the line after the closing brace. */
  constructor(
    readonly module: LlvmModule,
    readonly name: string,
    readonly line: number,
    readonly endLine: number,
  ) {}

  /** Whether other translation units can call it. */
  get visible(): boolean {
    return !/^define (internal|private) /.test(this.module.lines[this.line]);
  }

  /** The id of its `DISubprogram`. */
  get subprogram(): number | undefined {
    const match = /!dbg !(\d+)/.exec(this.module.lines[this.line]);
    return match ? Number(match[1]) : undefined;
  }

  get parameters(): readonly Parameter[] {
    return (this.parsedParameters ??= this.parseParameters());
  }

  get blocks(): readonly BasicBlock[] {
    return (this.parsedBlocks ??= this.parseBlocks());
  }

  private parseParameters(): Parameter[] {
    const { namedType, lines } = this.module;
    const tokens = new Tokens(lines[this.line]);
    skipToType(tokens);
    parseType(tokens, namedType);
    tokens.expect(this.name);
    tokens.expect('(');
    const parameters = tokens.list(')', (): Parameter[] => {
      if (tokens.accept('...')) return [];
      const type = parseType(tokens, namedType);
      const byValue = parseAttributes(tokens, namedType);
      return [{ type, byValue, name: tokens.next() }];
    });
    return parameters.flat();
  }

  private parseBlocks(): BasicBlock[] {
    const { lines, namedType } = this.module;
    const blocks: { label: string; instructions: LlvmInstruction[] }[] = [];
    for (let line = this.line + 1; line < this.endLine - 1;) {
      const start = line;
      let text = lines[line++];
      if (text === '' || text[0] === ';') continue;
      if (text[0] !== ' ') {
        blocks.push({ label: `%${new Tokens(text).current}`, instructions: [] });
        continue;
      }
      // The rest of an invoke, a landingpad or a switch is indented further; debug records are too.
      while (/^( {4,}[^ #]| {2}\])/.test(lines[line])) text += lines[line++];
      if (blocks.length === 0) blocks.push({ label: this.unnamedEntry(), instructions: [] });
      blocks[blocks.length - 1].instructions.push(parseInstruction(text, start, line, namedType));
    }
    return blocks;
  }

  private unnamedEntry(): string {
    return `%${this.parameters.filter(({ name }) => /^%\d+$/.test(name)).length}`;
  }
}

export function successorsOf(block: BasicBlock): readonly string[] {
  const last = block.instructions.at(-1);
  return (last && 'targets' in last && last.targets) || [];
}
