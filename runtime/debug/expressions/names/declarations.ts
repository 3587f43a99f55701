// The names that have no place in memory: macros, types, template arguments and constants that Clang has folded away.
import type { DebugVariable } from '../../../compiler/llvm/debug-info';
import { qualifiedName } from '../../../compiler/llvm/debug-types';
import { functionAround } from '../../../compiler/llvm/lambdas';
import type { MetadataNode } from '../../../compiler/llvm/metadata';
import type { LlvmModule } from '../../../compiler/llvm/module';
import { parseOperand } from '../../../compiler/llvm/operands';
import type { SourceType } from '../../../compiler/llvm/source-type';
import { Tokens } from '../../../compiler/llvm/tokens';
import { parseType } from '../../../compiler/llvm/types';
import type { SourceLocation } from '../../../base/source-location';
import type { Macros } from '../syntax/macros';
import { isConst, isNumeric } from '../../values/builtin-types';
import { type NamedValue, type Value, convert, numberValue } from '../../values/value';
import { type DeviceConstant, deviceConstantsOf } from './device-constants';
import { macrosAt } from './macro-table';
import { pickByName } from './qualified-names';

interface Local extends Pick<DebugVariable, 'name' | 'line' | 'parameter'> {
  readonly constant?: NamedValue;
}

const known = new WeakMap<LlvmModule, Map<string, Declarations>>();

/** `scope` is the id of the innermost lexical scope at `location`. */
export function declarationsAt(module: LlvmModule, scope: number, location: SourceLocation): Declarations {
  if (!known.has(module)) known.set(module, new Map());
  const [places, key] = [known.get(module)!, `${scope} ${location.line}`];
  if (!places.has(key)) places.set(key, new Declarations(module, scope, location));
  return places.get(key)!;
}

/** What code on one line of one function can name. Each instance of a template has its own. */
export class Declarations {
  /** The namespaces and classes around it, innermost first. */
  readonly enclosing: readonly string[];
  /** Every scope around it, innermost first. Around a lambda lies the function that it is written in. */
  private readonly scopes: MetadataNode[] = [];
  private macroTable?: Macros;
  private nearby?: NamedValue[];
  private readonly constants = new Map<string, Value | undefined>();
  private readonly types = new Map<string, SourceType | undefined>();

  constructor(
    readonly module: LlvmModule,
    scope: number,
    private readonly location: SourceLocation,
  ) {
    for (let node = module.debugInfo.node(scope); node && !this.scopes.includes(node);) {
      this.scopes.push(node);
      const innermost = this.scopes.findLast(({ kind }) => kind === 'DISubprogram');
      node = node.node('scope') ?? (innermost && functionAround(module, innermost.text('linkageName')));
    }
    const named = this.scopes.filter((node) => /^DI(Namespace|CompositeType)$/.test(node.kind) && node.raw('name'));
    this.enclosing = named.map(qualifiedName);
  }

  get macros(): Macros {
    return (this.macroTable ??= macrosAt(this.module.debugInfo, this.location));
  }

  /** Whether this is a lambda that is written in the function of `other`. */
  isWithin(other: Declarations): boolean {
    const outer = other.scopes.find(({ kind }) => kind === 'DISubprogram')!;
    if (other.module !== this.module.hostModule) return this.outerFunctions.includes(outer);
    return this.outerFunctions.some((node) => ['name', 'line'].every((field) => node.raw(field) === outer.raw(field)));
  }

  /** The constants in scope that host memory has no right value for. */
  deviceConstants(): DeviceConstant[] {
    return deviceConstantsOf(this.module).filter(({ within }) => !within || this.scopes.includes(within));
  }

  /** Template arguments, the constants of the classes around it, and those of the functions around a lambda. */
  nearbyConstants(): NamedValue[] {
    return (this.nearby ??= this.scopes.flatMap((scope) => [
      ...(this.outerFunctions.includes(scope) ? this.localsOf(scope).flatMap((local) => local.constant ?? []) : []),
      ...scope.nodes('templateParams').flatMap((node) => this.constantOf(node, 'type', 'value')),
      ...scope.nodes('elements').flatMap((node) => this.staticMember(node)),
    ]));
  }

  /** The local variables that this line declares. */
  declaredHere(): string[] {
    const locals = this.localsOf(this.scopes.find(({ kind }) => kind === 'DISubprogram')!);
    return locals.flatMap(({ name, line, parameter }) => (line === this.location.line && !parameter ? name : []));
  }

  /** Whether a function around this lambda has such a variable. */
  hasOuterVariable(name: string): boolean {
    return this.outerFunctions.some((scope) => this.localsOf(scope).some((local) => local.name === name));
  }

  /** An enumerator, or a class's constant. Only the user's enumerators may go without a qualifier. */
  constant(name: string): Value | undefined {
    if (!this.constants.has(name)) {
      const qualified = name.includes('::');
      const members = (qualified ? this.nodesNamed(name) : []).flatMap((node) =>
        this.staticMember(node).map(({ value }) => ({ name: qualifiedName(node), value })),
      );
      const candidates = [...members, ...this.enumerators(qualified)];
      this.constants.set(name, pickByName(candidates, name, this.enclosing)?.value);
    }
    return this.constants.get(name);
  }

  type(name: string): SourceType | undefined {
    if (!this.types.has(name)) this.types.set(name, this.findType(name));
    return this.types.get(name);
  }

  private get outerFunctions(): MetadataNode[] {
    return this.scopes.filter(({ kind }) => kind === 'DISubprogram').slice(1);
  }

  private findType(name: string): SourceType | undefined {
    const { debugInfo } = this.module;
    const parameter = this.scopes
      .flatMap((scope) => scope.nodes('templateParams'))
      .find((node) => node.kind === 'DITemplateTypeParameter' && node.text('name') === name);
    if (parameter) return debugInfo.types.of(parameter.node('type'));
    const all = this.nodesNamed(name).filter(
      (node) => node.kind === 'DICompositeType' || node.raw('tag') === 'DW_TAG_typedef',
    );
    const own = this.scopes.flatMap((scope) => all.filter((node) => node.node('scope') === scope));
    if (own.length > 0 && !name.includes('::')) return debugInfo.types.of(own[0]);
    const reachable = all.filter((node) => {
      const kind = node.node('scope')?.kind ?? 'DIFile';
      return kind === 'DIFile' || kind === 'DINamespace' || (kind === 'DICompositeType' && name.includes('::'));
    });
    const candidates = reachable.map((node) => ({ name: qualifiedName(node), node }));
    const found = pickByName(candidates, name, this.enclosing);
    return found && debugInfo.types.of(found.node);
  }

  private nodesNamed(name: string): MetadataNode[] {
    return this.module.debugInfo.nodesMatching(`name: "${name.slice(name.lastIndexOf(':') + 1)}"`);
  }

  private enumerators(ofLibrariesToo: boolean): NamedValue[] {
    const { debugInfo } = this.module;
    return debugInfo.nodesMatching('DW_TAG_enumeration_type').flatMap((node) => {
      const type = debugInfo.types.of(node);
      if (type.kind !== 'enum' || !(ofLibrariesToo || debugInfo.declaredAt(node))) return [];
      const outer = type.name.slice(0, type.name.length - node.text('name').length);
      const prefixes = node.raw('name') ? [`${type.name}::`] : [];
      if (!node.raw('flags').includes('DIFlagEnumClass')) prefixes.push(outer);
      return type.enumerators.flatMap(({ name, value }) =>
        prefixes.map((prefix) => ({ name: prefix + name, value: numberValue(type, value) })),
      );
    });
  }

  private staticMember(node: MetadataNode): NamedValue[] {
    return node.raw('flags').includes('DIFlagStaticMember') ? this.constantOf(node, 'baseType', 'extraData') : [];
  }

  /** A node whose value is written as an operand, such as `i32 4`. */
  private constantOf(node: MetadataNode, typeField: string, valueField: string): NamedValue[] {
    const { debugInfo, namedType } = this.module;
    if (!/^(i\d+|float|double) /.test(node.raw(valueField))) return [];
    const tokens = new Tokens(node.raw(valueField));
    const operand = parseOperand(tokens, parseType(tokens, namedType), namedType);
    const type = debugInfo.types.of(node.node(typeField));
    if ((operand.kind !== 'integer' && operand.kind !== 'float') || !isNumeric(type)) return [];
    return [{ name: node.text('name'), value: numberValue(type, convert(operand.value, type)) }];
  }

  /**
   * A function's variables above this line, the last first. A lambda need not capture a constant, and may run after
   * that function has returned, so the value is taken from the store that initialises it.
   */
  private localsOf(subprogram: MetadataNode): Local[] {
    const definition = [...this.module.functions.values()].find((each) => each.subprogram === subprogram.id);
    const instructions = definition?.blocks.flatMap((block) => block.instructions) ?? [];
    const locals = instructions.flatMap((declare, index) => {
      const variable = declare.kind === 'declare' && this.module.debugInfo.variable(declare.variable);
      if (!variable || variable.line > this.location.line) return [];
      const { name, type, line, parameter } = variable;
      const store = instructions[index + 1];
      const stored = store.kind === 'store' && store.pointer.text === declare.address.text ? store.value : undefined;
      const folded = (stored?.kind === 'integer' || stored?.kind === 'float') && isConst(type) && isNumeric(type);
      const constant = folded ? { name, value: numberValue(type, convert(stored.value, type)) } : undefined;
      return { name, line, parameter, constant };
    });
    return [...new Map(locals.map((local) => [local.name, local])).values()];
  }
}
