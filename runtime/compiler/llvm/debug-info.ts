import type { SourceLocation } from '../../base/source-location';
import { isLibraryPath } from '../../base/guest-paths';
import type { Sources } from '../../base/sources';
import { DebugTypes, qualifiedName } from './debug-types';
import { MetadataNode } from './metadata';
import type { SourceType } from './source-type';

export interface UserLocation extends SourceLocation {
  /** The ids of the lexical scopes around it, innermost first. The last is its function's. */
  readonly scopes: readonly number[];
}

export interface DebugFunction {
  /** As a call stack shows it: `main`, `Scaler::apply`, `lambda at line 12`. */
  readonly name: string;
  /** Absent for library code and for functions that the compiler wrote, such as implicit constructors. */
  readonly location?: SourceLocation;
}

export interface DebugVariable {
  readonly name: string;
  readonly type: SourceType;
  readonly parameter: boolean;
  readonly scope: number;
  readonly line: number;
  /** Absent for a library's variable. */
  readonly declaredAt?: SourceLocation;
  /** The compiler made it, as it makes `this` and `__range1`. */
  readonly artificial: boolean;
}

/** A module's debug info, decoded as it is asked for. */
export class DebugInfo {
  readonly types = new DebugTypes((node) => this.declaredAt(node));
  private readonly nodes = new Map<number, MetadataNode>();
  private readonly locations = new Map<number, UserLocation | undefined>();
  private readonly files = new Map<MetadataNode, string | undefined>();

  constructor(
    private readonly lines: ReadonlyMap<number, string>,
    private readonly sources: Sources,
  ) {}

  readonly node = (id: number): MetadataNode | undefined => {
    const line = this.lines.get(id);
    if (line !== undefined && !this.nodes.has(id)) this.nodes.set(id, new MetadataNode(id, line, this.node));
    return this.nodes.get(id);
  };

  /** Where a `DILocation` is, if that is on a line of the user's code. */
  userLocation(id: number | undefined): UserLocation | undefined {
    if (id === undefined) return undefined;
    if (!this.locations.has(id)) this.locations.set(id, this.decodeLocation(this.node(id)));
    return this.locations.get(id);
  }

  function(subprogram: number | undefined): DebugFunction | undefined {
    const node = subprogram === undefined ? undefined : this.node(subprogram);
    if (!node) return undefined;
    const owner = node.node('scope');
    const inLambda =
      node.text('name').startsWith('operator()') && owner?.kind === 'DICompositeType' && !owner.raw('name');
    return {
      name: inLambda ? `lambda at line ${node.number('line')}` : qualifiedName(node),
      location: node.raw('flags').includes('DIFlagArtificial') ? undefined : this.declaredAt(node),
    };
  }

  /** Decodes a `DILocalVariable` or a `DIGlobalVariableExpression`. */
  variable(id: number): DebugVariable | undefined {
    const node = this.node(id)?.node('var') ?? this.node(id);
    if (!node) return undefined;
    const types = this.types;
    let type: SourceType | undefined;
    return {
      name: node.text('name'),
      get type(): SourceType {
        return (type ??= types.of(node.node('type')));
      },
      parameter: node.number('arg') > 0,
      scope: node.node('scope')?.id ?? 0,
      line: node.number('line'),
      declaredAt: this.declaredAt(node),
      artificial: node.raw('flags').includes('DIFlagArtificial'),
    };
  }

  /** Where a node with `file` and `line` fields is, if that is in the user's code. */
  declaredAt(node: MetadataNode): SourceLocation | undefined {
    const file = this.userFile(node.node('file'));
    const line = node.number('line');
    return file && line > 0 ? { file, line, column: 1 } : undefined;
  }

  /** The user's source files and headers that the module was made from. */
  userFiles(): string[] {
    return [...new Set(this.nodesMatching('= !DIFile(').flatMap((node) => this.userFile(node) ?? []))];
  }

  /** The nodes whose line of IR holds this text. */
  nodesMatching(text: string): MetadataNode[] {
    const found: MetadataNode[] = [];
    for (const [id, line] of this.lines) if (line.includes(text)) found.push(this.node(id)!);
    return found;
  }

  private decodeLocation(node: MetadataNode | undefined): UserLocation | undefined {
    if (!node) return undefined;
    const file = this.userFile(node.node('scope')?.node('file'));
    const line = node.number('line');
    // Clang inlines `always_inline` functions even at -O0. Their code counts as the call's.
    if (node.node('inlinedAt')) return this.decodeLocation(node.node('inlinedAt'));
    if (!file || line === 0) return undefined;
    const scopes: number[] = [];
    for (let scope = node.node('scope'); scope && !scopes.includes(scope.id); scope = scope.node('scope')) {
      scopes.push(scope.id);
      if (scope.kind === 'DISubprogram') break;
    }
    return { file, line, column: Math.max(1, node.number('column')), scopes };
  }

  /** The path of a `DIFile`, if it is one of the user's. */
  userFile(node: MetadataNode | undefined): string | undefined {
    if (!node) return undefined;
    if (!this.files.has(node)) {
      const guestPath = absolutePath(node.text('directory'), node.text('filename'));
      const library = isLibraryPath(guestPath) || guestPath.endsWith('>');
      this.files.set(node, library ? undefined : this.sources.hostPathOf(guestPath));
    }
    return this.files.get(node);
  }
}

function absolutePath(folder: string, file: string): string {
  const names: string[] = [];
  for (const name of (file.startsWith('/') ? file : `${folder}/${file}`).split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return `/${names.join('/')}`;
}
