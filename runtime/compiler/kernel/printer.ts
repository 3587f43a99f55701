// The kernel IR as text, for snapshots and for whoever works on a pass. It also prints IR that is broken.
import { instructionsOf } from './control-flow';
import type { Block, Instruction, KernelFunction, Leaf, Terminator, Value, Variable } from './ir';
import { isLeaf } from './leaves';

/** What tells an instruction from others of its kind. */
function detailsOf(node: Instruction | Terminator): unknown[] {
  switch (node.kind) {
    case 'compute':
      return [node.keepsOtherBits && 'keeps-other-bits'];
    case 'subscript':
      return [node.of, `dimension ${node.dimension}`];
    case 'load':
    case 'store':
    case 'copy':
    case 'fill':
      return [`align ${node.alignment}`];
    case 'atomic':
      return [node.operation, node.asserted];
    case 'barrier':
      return [node.scope];
    case 'service':
      return [node.service];
    case 'check':
      return [node.check.kind];
    default:
      return [];
  }
}

/** Names values and blocks by their order: `%3`, `%4.sum` if it is a source variable's value, and `b2`. */
export class IrPrinter {
  private readonly numbers = new Map<Value, number>();
  private readonly variables = new Map<Variable, string>();

  constructor(private readonly kernel: KernelFunction) {
    for (const instruction of instructionsOf(kernel)) {
      if (instruction.type !== 'void') this.numbers.set(instruction, this.numbers.size);
    }
  }

  text(): string {
    const body = this.kernel.blocks.flatMap((block) => [
      `${this.label(block)}:`,
      ...[...block.instructions, block.terminator].map((node) => `  ${this.line(node, block)}`),
    ]);
    const declarations = [...this.variables].map(
      ([{ space, size, alignment, perWorkItem }, name]) =>
        `${name} = ${space}, ${size} bytes${perWorkItem ? ' for each work-item' : ''}, align ${alignment}`,
    );
    return `${[...declarations, ...body].join('\n')}\n`;
  }

  label(block: Block | undefined): string {
    const index = block ? this.kernel.blocks.indexOf(block) : -1;
    return index < 0 ? 'b?' : `b${index}`;
  }

  line(node: Instruction | Terminator, block: Block): string {
    const operands = node.operands.map(
      (operand, index) =>
        this.value(operand) + (node.kind === 'phi' ? ` from ${this.label(block.predecessors[index])}` : ''),
    );
    if (node === block.terminator) operands.push(...block.successors.map((successor) => this.label(successor)));
    const result = node.type === 'void' ? '' : `${this.value(node as Instruction)}: ${node.type} = `;
    const details = detailsOf(node).filter(Boolean).join(', ');
    const head = `${result}${node.kind === 'compute' ? node.operator : node.kind}${details && `(${details})`}`;
    return [head, operands.join(', '), node.position && ` ; line ${node.position.line}`].filter(Boolean).join(' ');
  }

  private value(value: Value): string {
    if (isLeaf(value)) return this.leaf(value);
    return `%${this.numbers.get(value) ?? '?'}${value.name ? `.${value.name}` : ''}`;
  }

  private leaf(leaf: Leaf): string {
    switch (leaf.kind) {
      case 'constant':
        return `${Object.is(leaf.value, -0) ? '-0' : leaf.value}${leaf.type === 'i32' ? '' : `_${leaf.type}`}`;
      case 'undefined':
        return `undefined_${leaf.type}`;
      case 'argument':
        return `closure[${leaf.offset}]_${leaf.type}`;
      case 'closure':
        return 'closure';
      case 'query':
        return `${leaf.query}.${leaf.dimension}`;
      case 'address': {
        const { variable } = leaf;
        if (!this.variables.has(variable))
          this.variables.set(variable, `@${this.variables.size}${variable.name ? `.${variable.name}` : ''}`);
        return this.variables.get(variable)!;
      }
    }
  }
}
