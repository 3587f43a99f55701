// The debugger finds a kernel's global constants in host memory. That is wrong for one whose value depends on
// `__SYCL_DEVICE_ONLY__`, so those come from the device's module.
import { readScalar } from '../../../compiler/kernel/operators';
import { qualifiedName } from '../../../compiler/llvm/debug-types';
import type { MetadataNode } from '../../../compiler/llvm/metadata';
import type { LlvmModule } from '../../../compiler/llvm/module';
import type { SourceType } from '../../../compiler/llvm/source-type';
import { isConst, isFloating, isNumeric } from '../../values/builtin-types';
import { convert, type Numeric, numberValue, type Value } from '../../values/value';

export interface DeviceConstant {
  readonly name: string;
  /** The function or block around it, for a static variable of a function. */
  readonly within?: MetadataNode;
  /** Absent unless it is a number, for only those can be shown without an address. */
  readonly value?: Value;
  /** Equal for equal values. */
  readonly spelling: string;
}

function numberOfBits(bits: bigint, type: SourceType): Numeric {
  if (!isFloating(type)) return bits;
  return readScalar(new DataView(BigUint64Array.of(bits).buffer), 0, type.size === 4 ? 'f32' : 'f64');
}

function constantsOf(module: LlvmModule): DeviceConstant[] {
  const { debugInfo, globalLines, lines } = module;
  const symbols = new Map([...globalLines].map(([name, line]) => [Number(/!dbg !(\d+)/.exec(lines[line])?.[1]), name]));
  return debugInfo.nodesMatching('!DIGlobalVariableExpression(').flatMap((expression) => {
    const variable = debugInfo.variable(expression.id)!;
    if (!variable.declaredAt || !variable.name || !isConst(variable.type)) return [];
    const { type } = variable;
    const node = expression.node('var')!;
    const scope = node.node('scope');
    const symbol = symbols.get(expression.id);
    const stored = symbol === undefined ? undefined : module.global(symbol)?.initializer;
    const folded = /DW_OP_constu, (\d+)/.exec(expression.raw('expr'))?.[1];
    const written = stored?.kind === 'integer' || stored?.kind === 'float' ? stored.value : undefined;
    const number = folded === undefined ? written : numberOfBits(BigInt(folded), type);
    const value = number !== undefined && isNumeric(type) ? numberValue(type, convert(number, type)) : undefined;
    return {
      name: qualifiedName(node.node('declaration') ?? node),
      within: scope?.kind === 'DISubprogram' || scope?.kind === 'DILexicalBlock' ? scope : undefined,
      value,
      spelling: String(value?.number ?? stored?.text),
    };
  });
}

const known = new WeakMap<LlvmModule, DeviceConstant[]>();

/** The constants of a device's module that the host lacks, or has with another value. */
export function deviceConstantsOf(module: LlvmModule): readonly DeviceConstant[] {
  if (!module.hostModule) return [];
  if (!known.has(module)) {
    const keyOf = ({ name, spelling }: DeviceConstant): string => `${name} ${spelling}`;
    const onHost = new Set(constantsOf(module.hostModule).map(keyOf));
    known.set(
      module,
      constantsOf(module).filter((constant) => !onHost.has(keyOf(constant))),
    );
  }
  return known.get(module)!;
}
