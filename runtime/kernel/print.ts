import type { Instruction, KernelFunction, Value, Variable } from './ir';

/** The kernel IR as text, for tests and for work on the compiler. */
export function printKernel({ blocks }: KernelFunction): string {
  const numbers = new Map<Value | Variable, number>();
  const numberOf = (thing: Value | Variable): number => numbers.get(thing) ?? numbers.set(thing, numbers.size).size - 1;

  const name = (value: Value): string => {
    switch (value.kind) {
      case 'constant':
        return String(value.value);
      case 'undefined':
      case 'closure':
        return value.kind;
      case 'argument':
        return `argument(${value.offset})`;
      case 'address':
        return `${value.variable.space}(${value.variable.name ?? numberOf(value.variable)})`;
      case 'query':
        return `${value.query}(${value.dimension})`;
      default:
        return `%${value.name ?? ''}${numberOf(value)}`;
    }
  };

  const lines = blocks.flatMap((block, index) => [
    `block ${index}:${block.predecessors.map((from) => ` from ${blocks.indexOf(from)}`).join(',')}`,
    ...block.instructions.map((instruction) => {
      const result = instruction.type === 'void' ? '' : `${name(instruction)}: ${instruction.type} = `;
      return `  ${result}${mnemonic(instruction)} ${instruction.operands.map(name).join(', ')}`.trimEnd();
    }),
    [
      ' ',
      block.terminator.kind,
      ...block.terminator.operands.map(name),
      ...block.successors.map((to) => blocks.indexOf(to)),
    ].join(' '),
  ]);
  return `${lines.join('\n')}\n`;
}

function mnemonic(instruction: Instruction): string {
  switch (instruction.kind) {
    case 'compute':
      return instruction.operator;
    case 'atomic':
      return `atomic ${instruction.operation}`;
    case 'barrier':
      return `${instruction.scope} barrier`;
    case 'service':
      return instruction.service;
    case 'statement':
      return `line ${instruction.statement.line}`;
    default:
      return instruction.kind;
  }
}
