// Finds a module's kernels, and which of the device's pass is which of the host's.
import { functionAround, localClassSymbols } from '../llvm/lambdas';
import type { MetadataNode } from '../llvm/metadata';
import type { LlvmFunction, LlvmModule } from '../llvm/module';
import type { SourceType } from '../llvm/source-type';

const ENTRY = /^@"?_ZN4sycl6detail12kernel_entryI/;
/** How Clang writes a type with no name among the template arguments in a name. */
const PLACE_IN_NAME = /\((lambda|unnamed \w+) at .*?:\d+:\d+\)/g;

export function entriesOf({ functions }: LlvmModule): LlvmFunction[] {
  return [...functions.values()].filter(({ name }) => ENTRY.test(name));
}

/** The template arguments of `kernel_entry`. */
export function typesOf({ module: { debugInfo }, subprogram }: LlvmFunction): { name: SourceType; body: SourceType } {
  const [name, body] = debugInfo.types.templateArguments(debugInfo.node(subprogram!)!) as SourceType[];
  return { name, body };
}

/**
 * Describes a function or a type by its name, what it lies in and its template arguments. If `placed`, a lambda also
 * goes by its line and by the instance of the function around it.
 */
function describer(module: LlvmModule, placed: boolean): (entry: LlvmFunction) => string {
  const symbols = placed ? localClassSymbols(module) : undefined;
  const known = new Map<MetadataNode, string>();
  const describe = (node: MetadataNode | undefined): string => {
    if (!node || node.kind === 'DIFile' || node.kind === 'DICompileUnit') return '';
    if (node.kind.startsWith('DILexicalBlock')) return describe(node.node('scope'));
    if (known.has(node)) return known.get(node)!;
    known.set(node, '');
    const name = placed ? node.text('name') || node.raw('line') : node.text('name').replace(PLACE_IN_NAME, '');
    const scope = node.node('scope') ?? functionAround(module, symbols?.get(node) ?? '');
    const parts = node.kind.startsWith('DITemplate')
      ? [node.node('type'), ...node.nodes('value')]
      : [scope, node.node('baseType'), ...node.nodes('templateParams')];
    known.set(node, `${name}(${parts.map(describe).join()})`);
    return known.get(node)!;
  };
  return ({ name, subprogram }) => `${unnumbered(name)} ${describe(module.debugInfo.node(subprogram!))}`;
}

/** A symbol without its lambdas' numbers. It still names the functions around them, which debug info may not. */
function unnumbered(symbol: string): string {
  return symbol
    .replace(/\d+\$_\d+/g, '$')
    .replace(/E\d+_/g, 'E_')
    .replaceAll('"', '');
}

function grouped(entries: Iterable<LlvmFunction>, keyOf: (entry: LlvmFunction) => string): Map<string, LlvmFunction[]> {
  const groups = new Map<string, LlvmFunction[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    groups.set(key, [...(groups.get(key) ?? []), entry]);
  }
  return groups;
}

/**
 * The device's entry for each of the host's that has one. Symbols cannot tell, since they number lambdas, and a lambda
 * that only one pass sees changes the numbers of those after it. Kernels in the same place are paired first, and then
 * those that are written once for each pass.
 */
export function pairEntries(host: LlvmModule, device: LlvmModule): Map<LlvmFunction, LlvmFunction> {
  const pairs = new Map<LlvmFunction, LlvmFunction>();
  const [wanted, offered] = [new Set(entriesOf(host)), new Set(entriesOf(device))];
  for (const placed of [true, false]) {
    const candidates = grouped(offered, describer(device, placed));
    for (const [key, entries] of grouped(wanted, describer(host, placed))) {
      // Several can be alike, as are the lambdas of one macro. Only their order tells those apart.
      const twins = candidates.get(key);
      if (twins?.length !== entries.length) continue;
      entries.forEach((entry, index) => {
        pairs.set(entry, twins[index]);
        wanted.delete(entry);
        offered.delete(twins[index]);
      });
    }
  }
  return pairs;
}
