import { qualifiedName } from '../llvm/debug-types';
import type { LlvmModule } from '../llvm/module';
import type { StaticVariable } from './sites';

const STORED = /, !dbg !(\d+)$/;
const FOLDED = /^!(\d+) = !DIGlobalVariableExpression\(.*DW_OP_constu, (\d+), DW_OP_stack_value/;

export interface UserStatics {
  /** By their names in the IR. */
  readonly statics: ReadonlyMap<string, StaticVariable>;
  /** IR that gives storage to the constants that Clang has folded away, so that a debugger can show them. */
  readonly definitions: readonly string[];
}

/** The user's variables of static storage duration. */
export function userStatics({ lines, globalLines, debugInfo }: LlvmModule): UserStatics {
  const statics = new Map<string, StaticVariable>();
  const definitions: string[] = [];
  const add = (name: string, id: string): boolean => {
    const variable = debugInfo.variable(Number(id));
    if (!variable?.declaredAt || !variable.name) return false;
    const scope = debugInfo.node(variable.scope)?.kind;
    const node = debugInfo.node(Number(id))!.node('var')!;
    const fullName = qualifiedName(node.node('declaration') ?? node);
    statics.set(name, { variable, fullName, local: scope === 'DISubprogram' || scope === 'DILexicalBlock' });
    return true;
  };
  for (const [name, index] of globalLines) {
    const id = STORED.exec(lines[index].slice(-30))?.[1];
    if (id && !lines[index].includes(' thread_local ')) add(name, id);
  }
  for (const line of lines) {
    const [, id, bits] = (line.endsWith('DW_OP_stack_value))') && FOLDED.exec(line)) || [];
    const name = `@scope.constant.${id}`;
    // Memory is little-endian, so the first bytes serve for a narrower type.
    if (id && add(name, id)) definitions.push(`${name} = private constant i64 ${BigInt.asIntN(64, BigInt(bits))}`);
  }
  return { statics, definitions };
}
