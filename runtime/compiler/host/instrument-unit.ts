import type { LlvmModule } from '../llvm/module';
import { FunctionInstrumenter, type UnitContext, withoutMetadata } from './instrument-function';
import { DEVICE_ONLY_MODULE, siteId, siteWordsSymbol, staticsSymbol } from '../abi/host-layout';
import { Inlining } from './library-code';
import { PrivateObjects } from './private-objects';
import type { HostSite, UnitSites } from './sites';
import { userStatics } from './static-variables';
import { SUPPORT_CALLS, SUPPORT_RESULTS, type SupportCall, supportSymbol } from './support-calls';
import { Unwinding } from './unwinding';
import { lowerToWasm32 } from './wasm32/lower-unit';

export interface InstrumentedUnit extends UnitSites {
  /** LLVM IR for wasm32: only what host code can reach, and no debug info. */
  readonly text: string;
}

/** Strings are matched too, so that an `@` inside one starts no name. */
const GLOBAL_NAMES = /"[^"]*"|@(?:"[^"]*"|[-\w.$]+)/g;
const DISCARDABLE = /^(define|@(?:"[^"]*"|\S+) =) (linkonce|internal|private|available_externally|extern)/;
const HOST_INTRINSICS = ['@__scope_on_device', '@__scope_subscript'];

/** Prepares the translation unit with this index to run as host code. */
export function instrumentHostCode(
  module: LlvmModule,
  unit: number,
  kernelId: (entry: string) => number,
): InstrumentedUnit {
  const sites: HostSite[] = [];
  const tables = new Map<string, string>();
  const context: UnitContext = {
    unwinding: new Unwinding(module),
    inlining: new Inlining(module),
    objects: new PrivateObjects(module),
    kernelId,
    addSite: (site) => siteId(unit, sites.push(site) - 1),
    wordOf: (site) => `getelementptr inbounds (i32, ptr @${siteWordsSymbol(unit)}, i32 ${site - siteId(unit, 0)})`,
    addTable(pointers) {
      const array = arrayOf(pointers);
      if (!tables.has(array)) tables.set(array, `@scope.table.${tables.size}`);
      return tables.get(array)!;
    },
  };

  const { statics, definitions } = userStatics(module);
  const output = module.lines.filter((line) => line[0] === '%' || line.startsWith('module asm '));
  // `Inlining` alone decides, for the user's functions must keep their frames.
  const attributes = module.lines.filter((line) => line.startsWith('attributes '));
  output.push(
    ...attributes.map((line) => line.replace(/ (no|always)inline(?= )/, ' inlinehint')),
    ...definitions,
    `@${staticsSymbol(unit)} = constant ${arrayOf([...statics.keys()].map((name) => `ptr ${name}`))}`,
  );

  // A kernel's entry is gone once its id has replaced it, so what only kernels use is left out.
  const aliases = aliasLines(module);
  const reached = new Set([...statics.keys(), ...visibleNames(module, aliases)]);
  for (const name of reached) {
    const definition = module.functions.get(name);
    const variant = definition ? { definition, lent: new Set<string>() } : context.objects.variants.get(name);
    const text = variant
      ? new FunctionInstrumenter(variant, context).instrument(name).join('\n')
      : (aliases.get(name) ?? declarationOrVariable(module, name));
    for (const used of text.match(GLOBAL_NAMES) ?? []) if (used[0] === '@') reached.add(used);
    output.push(text);
  }

  output.push(`@${siteWordsSymbol(unit)} = global [${sites.length + 1} x i32] zeroinitializer, align 4`);
  for (const [array, name] of tables) output.push(`${name} = private constant ${array}`);
  for (const name of Object.keys(SUPPORT_CALLS) as SupportCall[]) {
    const result = SUPPORT_RESULTS[name] ?? 'void';
    output.push(`declare ${result} @${supportSymbol(name)}(${SUPPORT_CALLS[name].join(', ')}) nounwind`);
  }
  return { text: lowerToWasm32(output.join('\n')), module, sites, statics: [...statics.values()] };
}

function arrayOf(pointers: readonly string[]): string {
  return `[${pointers.length} x ptr] [${pointers.join(', ')}]`;
}

function aliasLines({ lines, aliases }: LlvmModule): Map<string, string> {
  const candidates = lines.filter((line) => line[0] === '@' && line.includes(' alias '));
  return new Map([...aliases.keys()].map((name) => [name, candidates.find((line) => line.startsWith(`${name} `))!]));
}

/** What other units or the C runtime may use. */
function visibleNames(module: LlvmModule, aliases: ReadonlyMap<string, string>): string[] {
  const headings = [
    ...[...module.functions].map(([name, { line }]) => [name, module.lines[line]]),
    ...[...module.globalLines].map(([name, line]) => [name, module.lines[line]]),
    ...aliases,
  ];
  return headings
    .filter(([name, heading]) => !DISCARDABLE.test(heading) && name !== '@llvm.global.annotations')
    .map(([name]) => name);
}

function declarationOrVariable(module: LlvmModule, name: string): string {
  const variable = module.globalLines.get(name);
  if (variable !== undefined) return withoutMetadata(module.lines[variable]);
  const line = module.declarations.get(name);
  if (line === undefined) return '';
  const declaration = module.lines[line].replace(/ !dbg !\d+/, '');
  if (!name.startsWith('@__scope_') || HOST_INTRINSICS.includes(name)) return declaration;
  return `${declaration} "wasm-import-module"="${DEVICE_ONLY_MODULE}" "wasm-import-name"="${name.slice(1)}"`;
}
