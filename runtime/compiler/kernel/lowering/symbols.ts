import type { GlobalVariable, LlvmFunction, LlvmModule } from '../../llvm/module';
import { stringLibrary } from './string-library';

/** Resolves names across a program's translation units, as a linker would. */
export class Symbols {
  constructor(private readonly modules: readonly LlvmModule[]) {}

  function(from: LlvmModule, name: string): LlvmFunction | undefined {
    for (const module of [from, ...this.modules, stringLibrary()]) {
      const definition = module.functions.get(module.aliases.get(name) ?? name);
      if (definition && (module === from || definition.visible)) return definition;
    }
    return undefined;
  }

  global(from: LlvmModule, name: string): { module: LlvmModule; global: GlobalVariable } | undefined {
    for (const module of [from, ...this.modules]) {
      const global = module.global(name);
      if (global?.initializer && (module === from || global.visible)) return { module, global };
    }
    return undefined;
  }
}

/** The source's name for a symbol, as far as a simple mangled name shows it: `_ZN4util4blurEf` is `util::blur`. */
export function readableName(symbol: string): string {
  const plain = symbol.replace(/^@"?|"$/g, '');
  const start = /^_Z(?:N[KV]*)?L?(St)?/.exec(plain);
  if (!start) return plain;
  const parts = start[1] ? ['std'] : [];
  for (let rest = plain.slice(start[0].length), length; (length = /^\d+/.exec(rest)?.[0]);) {
    const end = length.length + Number(length);
    if (!/^__\d$/.test(rest.slice(length.length, end))) parts.push(rest.slice(length.length, end));
    rest = plain[2] === 'N' ? rest.slice(end) : '';
  }
  return parts.join('::') || plain;
}
