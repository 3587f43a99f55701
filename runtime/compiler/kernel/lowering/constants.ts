import type { GlobalVariable, LlvmModule } from '../../llvm/module';
import type { ElementPointer, Operand } from '../../llvm/operands';
import { elementOf } from '../../llvm/types';
import type { Variable } from '../ir';
import { nanBits } from '../not-a-number';
import { writeScalar } from '../operators';
import { refuseGlobal, restriction, unsupported, valueType } from './rejection';
import { readableName, type Symbols } from './symbols';

type StoredPointer = NonNullable<Variable['pointers']>[number];

/** The program's constants, copied from their initialisers as a kernel comes to use them. */
export class Constants {
  private readonly variables = new Map<GlobalVariable, Variable>();

  constructor(private readonly symbols: Symbols) {}

  /** Returns nothing for a function or for type information: a kernel can hold such an address, but not use it. */
  variable(from: LlvmModule, name: string): Variable | undefined {
    if (!from.globalLines.has(name) || /^@_ZT[VIS]/.test(name)) return undefined;
    if (/^@_ZNSt3__\d4w?(cout|cerr|clog|cin)E$/.test(name)) {
      throw restriction(
        `a kernel cannot use \`${readableName(name)}\``,
        'Print with a `sycl::stream` or with `printf`.',
      );
    }
    const found = this.symbols.global(from, name);
    const source =
      found?.global.debugInfo === undefined ? undefined : found.module.debugInfo.variable(found.global.debugInfo);
    if (!found?.global.constant) {
      throw refuseGlobal(
        name.startsWith('@_ZGV') ? 'a static variable' : `the variable \`${source?.name ?? readableName(name)}\``,
      );
    }
    const { module, global } = found;
    const known = this.variables.get(global);
    if (known) return known;

    const [data, pointers] = [new Uint8Array(global.type.size), [] as StoredPointer[]];
    const variable: Variable = {
      space: 'constant',
      size: data.length,
      alignment: global.alignment,
      name: source?.name || undefined,
      type: source?.type,
      declaredAt: source?.declaredAt,
      data,
      pointers,
    };
    this.variables.set(global, variable);
    this.write(module, global.initializer!, new DataView(data.buffer), 0, pointers);
    return variable;
  }

  private write(module: LlvmModule, value: Operand, view: DataView, at: number, pointers: StoredPointer[]): void {
    switch (value.kind) {
      case 'zero':
      case 'undefined':
        return;
      case 'integer':
        return writeInteger(view, at, value.type.size, value.value);
      case 'float': {
        const type = valueType(value.type);
        if (!Number.isNaN(value.value)) return writeScalar(view, at, type, value.value);
        return writeInteger(view, at, value.type.size, nanBits(BigInt(value.text), type));
      }
      case 'bytes':
        return new Uint8Array(view.buffer).set(value.bytes, at);
      case 'aggregate':
        return value.elements.forEach((element, index) => {
          this.write(module, element, view, at + elementOf(value.type, index)!.offset, pointers);
        });
      case 'global':
      case 'getelementptr': {
        const [base, offset] = value.kind === 'getelementptr' ? [value.base, offsetOf(value)] : [value, 0];
        const target = this.variable(module, base.text);
        if (target) pointers.push({ at, target, offset });
        return;
      }
      default:
        throw unsupported(`the constant \`${value.text}\``);
    }
  }
}

function writeInteger(view: DataView, at: number, size: number, value: bigint): void {
  for (let byte = 0; byte < size; byte++) view.setUint8(at + byte, Number((value >> BigInt(8 * byte)) & 0xffn));
}

function offsetOf({ source, indices }: ElementPointer): number {
  const [first = 0, ...rest] = indices.map((index) => (index.kind === 'integer' ? Number(index.value) : 0));
  let field = { type: source, offset: first * source.size };
  for (const index of rest) {
    const inner = elementOf(field.type, index)!;
    field = { type: inner.type, offset: field.offset + inner.offset };
  }
  return field.offset;
}
