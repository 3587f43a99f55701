import { type LlvmInstruction, parseInstruction, skipToType } from './instructions';
import { parseAttributes } from './operands';
import { Tokens } from './tokens';
import { type LlvmType, type NamedTypes, parseType } from './types';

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

export function parseParameters(heading: string, name: string, namedType: NamedTypes): Parameter[] {
  const tokens = new Tokens(heading);
  skipToType(tokens);
  parseType(tokens, namedType);
  tokens.expect(name);
  tokens.expect('(');
  const parameters = tokens.list(')', (): Parameter[] => {
    if (tokens.accept('...')) return [];
    const type = parseType(tokens, namedType);
    const byValue = parseAttributes(tokens, namedType);
    return [{ type, byValue, name: tokens.next() }];
  });
  return parameters.flat();
}

/** The blocks in the lines from `first` up to `end`. `entry` labels the first, where the text does not. */
export function parseBlocks(
  lines: readonly string[],
  first: number,
  end: number,
  entry: string,
  namedType: NamedTypes,
): BasicBlock[] {
  const blocks: { label: string; instructions: LlvmInstruction[] }[] = [];
  for (let line = first; line < end;) {
    const start = line;
    let text = lines[line++];
    if (text === '' || text[0] === ';') continue;
    if (text[0] !== ' ') {
      blocks.push({ label: `%${new Tokens(text).current}`, instructions: [] });
      continue;
    }
    // The rest of an invoke, a landingpad or a switch is indented further; debug records are too.
    while (/^( {4,}[^ #]| {2}\])/.test(lines[line])) text += lines[line++];
    if (blocks.length === 0) blocks.push({ label: entry, instructions: [] });
    blocks[blocks.length - 1].instructions.push(parseInstruction(text, start, line, namedType));
  }
  return blocks;
}

export function successorsOf(block: BasicBlock): readonly string[] {
  const last = block.instructions.at(-1);
  return (last && 'targets' in last && last.targets) || [];
}
