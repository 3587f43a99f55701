import type { MetadataNode } from './metadata';
import type { LlvmModule } from './module';

/** Clang often gives a lambda's class no scope, but its mangled name starts with that of the function around it. */
export function functionAround(module: LlvmModule, mangled: string): MetadataNode | undefined {
  if (!mangled.startsWith('_ZZ')) return undefined;
  // A constructor has several names, which differ in one digit.
  const plain = (name: string): string => name.replace(/([CD])[12](?=[EI])/g, '$1');
  const inner = plain(mangled);
  let [longest, subprogram] = [0, undefined as number | undefined];
  for (const [symbol, definition] of module.functions) {
    const name = symbol.replace(/^@|"/g, '').replace('__main_argc_argv', 'main');
    const prefix = `_ZZ${name.startsWith('_Z') ? plain(name.slice(2)) : name.length + name}E`;
    if (prefix.length > longest && inner.startsWith(prefix))
      [longest, subprogram] = [prefix.length, definition.subprogram];
  }
  return subprogram === undefined ? undefined : module.debugInfo.node(subprogram);
}

/** The mangled name of a member function of each class that lies in a function, as a lambda's does. */
export function localClassSymbols({ functions, debugInfo }: LlvmModule): Map<MetadataNode | undefined, string> {
  const members = [...functions.values()].filter(({ name, subprogram }) => /^@"?_ZZ/.test(name) && subprogram);
  const nodes = members.map(({ subprogram }) => debugInfo.node(subprogram!)!);
  return new Map(nodes.map((node) => [node.node('scope'), node.text('linkageName')]));
}
