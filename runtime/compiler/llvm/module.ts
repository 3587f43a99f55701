import { NO_SOURCES, type Sources } from '../../base/sources';
import { DebugInfo } from './debug-info';
import { type BasicBlock, type Parameter, parseBlocks, parseParameters } from './function';
import { alignmentIn } from './instructions';
import { type Operand, parseOperand } from './operands';
import { IrSyntaxError, Tokens } from './tokens';
import { type LlvmType, parseType, VOID } from './types';

export interface GlobalVariable {
  readonly name: string;
  readonly line: number;
  readonly type: LlvmType;
  readonly constant: boolean;
  /** Whether other translation units can use it. */
  readonly visible: boolean;
  readonly alignment: number;
  /** Absent where another translation unit defines it. */
  readonly initializer?: Operand;
  /** The id of its `DIGlobalVariableExpression`. */
  readonly debugInfo?: number;
}

const NAME = /[%@](?:"[^"]*"|[-\w.$]+)/;
const FUNCTION_NAME = /@(?:"[^"]*"|[-\w.$]+)/;

/**
 * One translation unit of textual LLVM IR, as Clang writes it at -O0. Only an index is built at first. Names keep
 * their sigil and quotes, so they can be written back into IR.
 */
export class LlvmModule {
  readonly lines: readonly string[];
  readonly functions = new Map<string, LlvmFunction>();
  /** The line of each function that is only declared. */
  readonly declarations = new Map<string, number>();
  /** The line of each global variable. */
  readonly globalLines = new Map<string, number>();
  /** Each alias, with the name that it stands for. */
  readonly aliases = new Map<string, string>();
  readonly debugInfo: DebugInfo;
  private readonly typeLines = new Map<string, number>();
  private readonly types = new Map<string, LlvmType>();
  private readonly globals = new Map<string, GlobalVariable>();

  constructor(
    text: string,
    readonly sources: Sources,
    /** If this is a source as compiled for the device alone: the same source as compiled for the host. */
    readonly hostModule?: LlvmModule,
  ) {
    const lines = (this.lines = text.split('\n'));
    const metadata = new Map<number, string>();
    for (let index = 0; index < lines.length; index++) {
      const line = lines[index];
      if (line[0] === '!') metadata.set(parseInt(line.slice(1, 12)), line);
      else if (line[0] === '%') this.typeLines.set(nameIn(line, NAME), index);
      else if (line[0] === '@') this.indexGlobal(line, index);
      else if (line.startsWith('declare ')) this.declarations.set(nameIn(line, FUNCTION_NAME), index);
      else if (line.startsWith('define ')) {
        const name = nameIn(line, FUNCTION_NAME);
        const end = lines.indexOf('}', index);
        if (end < 0) throw new IrSyntaxError(`the function ${name} has no end`);
        this.functions.set(name, new LlvmFunction(this, name, index, end + 1));
        index = end;
      }
    }
    this.debugInfo = new DebugInfo(metadata, sources);
  }

  readonly namedType = (name: string): LlvmType => {
    const known = this.types.get(name);
    if (known) return known;
    const line = this.typeLines.get(name);
    if (line === undefined) throw new IrSyntaxError(`the type ${name} is not defined`);
    const tokens = new Tokens(this.lines[line].slice(name.length));
    tokens.expect('=');
    tokens.expect('type');
    // Pointers are opaque, so only a malformed type can refer to itself.
    this.types.set(name, VOID);
    const parsed = parseType(tokens, this.namedType);
    const type = parsed.kind === 'struct' ? { ...parsed, name } : parsed;
    this.types.set(name, type);
    return type;
  };

  global(name: string): GlobalVariable | undefined {
    const line = this.globalLines.get(name);
    if (line === undefined) return undefined;
    if (!this.globals.has(name)) this.globals.set(name, this.parseGlobal(name, line));
    return this.globals.get(name);
  }

  private indexGlobal(line: string, index: number): void {
    const name = nameIn(line, NAME);
    const alias = /^ = (?:[a-z_]+ )*alias .*, ptr (@(?:"[^"]*"|[-\w.$]+))/.exec(line.slice(name.length));
    if (alias) this.aliases.set(name, alias[1]);
    else this.globalLines.set(name, index);
  }

  private parseGlobal(name: string, line: number): GlobalVariable {
    const text = this.lines[line];
    const tokens = new Tokens(text.slice(name.length));
    const words = new Set<string>();
    while (!words.has('global') && !words.has('constant')) {
      if (tokens.current === '') tokens.fail("'global' or 'constant'");
      words.add(tokens.next());
    }
    const type = parseType(tokens, this.namedType);
    const declared = words.has('external') || words.has('extern_weak');
    const debugInfo = /!dbg !(\d+)/.exec(text);
    return {
      name,
      line,
      type,
      constant: words.has('constant'),
      visible: !words.has('internal') && !words.has('private'),
      initializer: declared ? undefined : parseOperand(tokens, type, this.namedType),
      alignment: Math.max(alignmentIn(text), type.alignment),
      debugInfo: debugInfo ? Number(debugInfo[1]) : undefined,
    };
  }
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
    return (this.parsedParameters ??= parseParameters(this.module.lines[this.line], this.name, this.module.namedType));
  }

  get blocks(): readonly BasicBlock[] {
    if (this.parsedBlocks) return this.parsedBlocks;
    const { lines, namedType } = this.module;
    const entry = `%${this.parameters.filter(({ name }) => /^%\d+$/.test(name)).length}`;
    return (this.parsedBlocks = parseBlocks(lines, this.line + 1, this.endLine - 1, entry, namedType));
  }
}

function nameIn(line: string, pattern: RegExp): string {
  const match = pattern.exec(line);
  if (!match) throw new IrSyntaxError(`expected a name in: ${line.slice(0, 200)}`);
  return match[0];
}

export function parseModule(text: string, sources = NO_SOURCES, hostModule?: LlvmModule): LlvmModule {
  return new LlvmModule(text, sources, hostModule);
}
