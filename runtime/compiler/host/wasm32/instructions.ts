import { endOfItem, widenedType, withWidenedSteps } from './ir-text';

const POINTER_STORE = /^( *store (?:atomic )?(?:volatile )?)ptr /;
const LIST_STEP = /^( *%argp\.next\d* = getelementptr .*, i64 )(\d+)/;
const LIST_START = /@llvm\.va_(?:start|copy)\.p0\((?=ptr )/;
const MASK = /@llvm\.ptrmask\.p0\.i64\((.*), i64 ([^)]+)\)/;
const NARROW_ARGUMENT = /^(ptr|i1|i8|i16|i32) (?:(?:noundef|nonnull|signext|zeroext|align \d+|\w+\([^()]*\)) )*(.*)$/;

/** Rewrites one function's instructions. What must be computed first goes to `output`. */
export class InstructionLowering {
  private temporaries = 0;

  constructor(private readonly output: string[]) {}

  lower(original: string): string {
    const line = original.includes('getelementptr') ? withWidenedSteps(original) : original;
    const store = POINTER_STORE.exec(line);
    if (store) {
      const end = endOfItem(line, store[0].length);
      return `${store[1]}i64 ${this.wide('ptr', line.slice(store[0].length, end))}${line.slice(end)}`;
    }
    if (line.includes(' = alloca ')) return widenedType(line);
    if (line.includes('@llvm.')) return this.intrinsicCall(line);
    if (line.includes('...) ')) return this.variadicCall(line);
    return line.replace(LIST_STEP, (_, head: string, bytes: string) => head + Math.ceil(Number(bytes) / 8) * 8);
  }

  /** Each variadic argument takes eight bytes or more, as on x86-64. So `%d` with a `size_t` upsets no later one. */
  private variadicCall(line: string): string {
    const dots = line.indexOf('...) ');
    const fixed = line.slice(line.lastIndexOf('(', dots), dots).split(',').length - 1;
    const callee = /^(?:[%@]"[^"]*"|[^(]*)\(/.exec(line.slice(dots + '...) '.length));
    if (!callee) return line;
    const start = dots + '...) '.length + callee[0].length;
    const operands: string[] = [];
    let end = start - 1;
    do operands.push(line.slice(end + 1, (end = endOfItem(line, end + 1))).trim());
    while (line[end] === ',');
    const widened = operands.map((operand, index) => {
      const [, type, value] = (index >= fixed && NARROW_ARGUMENT.exec(operand)) || [];
      return type ? `i64 ${this.wide(type, value)}` : operand;
    });
    return line.slice(0, start) + widened.join(', ') + line.slice(end);
  }

  private intrinsicCall(line: string): string {
    const list = LIST_START.exec(line);
    if (list) {
      const start = list.index + list[0].length;
      this.output.push(`store i64 0, ${line.slice(start, endOfItem(line, start))}`);
    }
    return (
      line
        .replace(MASK, (_, pointer: string, mask: string) => {
          return `@llvm.ptrmask.p0.i32(${pointer}, i32 ${this.compute(`trunc i64 ${mask} to i32`)})`;
        })
        // These become calls of the C library, whose `long` is too short.
        .replace(/@llvm\.(?=(lround|lrint)\.i64\.)/, '$&l')
    );
  }

  private wide(type: string, value: string): string {
    return value === 'null' ? '0' : this.compute(`${type === 'ptr' ? 'ptrtoint' : 'zext'} ${type} ${value} to i64`);
  }

  private compute(expression: string): string {
    const name = `%wide.${this.temporaries++}`;
    this.output.push(`${name} = ${expression}`);
    return name;
  }
}
