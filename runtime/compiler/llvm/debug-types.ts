import type { SourceLocation } from '../../base/source-location';
import { POINTER_SIZE } from './data-layout';
import type { MetadataNode } from './metadata';
import type { Member, RecordType, ScalarType, SourceType } from './source-type';

const VOID: SourceType = { kind: 'void', name: 'void', size: 0 };

const ENCODINGS: Readonly<Record<string, ScalarType['encoding']>> = {
  DW_ATE_boolean: 'bool',
  DW_ATE_signed: 'signed',
  DW_ATE_unsigned: 'unsigned',
  DW_ATE_UTF: 'unsigned',
  DW_ATE_signed_char: 'signed-char',
  DW_ATE_unsigned_char: 'unsigned-char',
  DW_ATE_float: 'float',
};
const POINTER_MARKS: Readonly<Record<string, string>> = {
  DW_TAG_pointer_type: '*',
  DW_TAG_reference_type: '&',
  DW_TAG_rvalue_reference_type: '&&',
};

/** A name with its namespaces and classes, but without inline namespaces such as libc++'s `__2`. */
export function qualifiedName(node: MetadataNode): string {
  const names = [node.text('name')];
  const seen = new Set<MetadataNode>();
  for (let scope = node.node('scope'); scope && !seen.has(scope); scope = scope.node('scope')) {
    if (scope.kind !== 'DINamespace' && scope.kind !== 'DICompositeType') break;
    if (scope.raw('name') && !scope.raw('exportSymbols')) names.unshift(scope.text('name'));
    seen.add(scope);
  }
  return names.join('::').replace(/\bstd::__\d+::/g, 'std::');
}

/** A copy of `type` under another name. The prototype keeps lazy members lazy. */
function renamed(type: SourceType, name: string): SourceType {
  return Object.create(type, { name: { value: name, enumerable: true } }) as SourceType;
}

/** Turns debug info into source types. Members are decoded on first use, since types refer to each other. */
export class DebugTypes {
  private readonly decoded = new Map<MetadataNode, SourceType>();

  constructor(private readonly declaredAt: (node: MetadataNode) => SourceLocation | undefined) {}

  of(node: MetadataNode | undefined): SourceType {
    if (!node) return VOID;
    if (!this.decoded.has(node)) {
      this.decoded.set(node, VOID);
      this.decoded.set(node, this.decode(node));
    }
    return this.decoded.get(node)!;
  }

  /** The template arguments of a class or a function, with packs spread. */
  templateArguments(node: MetadataNode, field = 'templateParams'): (SourceType | bigint)[] {
    return node.nodes(field).flatMap((parameter) => {
      if (parameter.kind === 'DITemplateTypeParameter') return [this.of(parameter.node('type'))];
      if (parameter.raw('tag') === 'DW_TAG_GNU_template_parameter_pack')
        return this.templateArguments(parameter, 'value');
      const literal = parameter.raw('value').split(' ')[1] ?? '';
      return [/^-?\d+$/.test(literal) ? BigInt(literal) : BigInt(literal === 'true')];
    });
  }

  private decode(node: MetadataNode): SourceType {
    const tag = node.raw('tag');
    const size = node.number('size') / 8;
    if (node.kind === 'DIBasicType') {
      const encoding: ScalarType['encoding'] | undefined = ENCODINGS[node.raw('encoding')];
      const name = node.text('name');
      return encoding ? { kind: 'scalar', name, size, encoding } : { kind: 'void', name, size };
    }
    if (node.kind === 'DISubroutineType') return { kind: 'void', name: 'function', size: 0 };
    const base = this.of(node.node('baseType'));
    if (tag in POINTER_MARKS) {
      const name = `${base.name}${base.name.endsWith('*') ? '' : ' '}${POINTER_MARKS[tag]}`;
      return { kind: 'pointer', name, size: POINTER_SIZE, reference: tag !== 'DW_TAG_pointer_type', target: base };
    }
    switch (tag) {
      case 'DW_TAG_typedef': {
        // A library's member typedefs, such as `value_type`, say less than the type that they name.
        const telling = node.node('scope')?.kind !== 'DICompositeType' && !node.text('name').startsWith('_');
        return telling ? renamed(base, qualifiedName(node)) : base;
      }
      case 'DW_TAG_const_type':
        return renamed(
          base,
          base.kind === 'pointer' ? `${base.name}const` : `const ${base.name.replace(/^const /, '')}`,
        );
      case 'DW_TAG_volatile_type':
      case 'DW_TAG_restrict_type':
      case 'DW_TAG_atomic_type':
        return base;
      case 'DW_TAG_array_type':
        return arrayOf(
          base,
          node.nodes('elements').map((range) => Math.max(0, range.number('count'))),
        );
      case 'DW_TAG_enumeration_type':
        return {
          kind: 'enum',
          name: qualifiedName(node),
          size,
          signed: base.kind !== 'scalar' || base.encoding.startsWith('signed'),
          enumerators: node
            .nodes('elements')
            .map((each) => ({ name: each.text('name'), value: BigInt(each.raw('value')) })),
        };
      default:
        return node.kind === 'DICompositeType' ? this.record(node) : { kind: 'void', name: node.text('name'), size };
    }
  }

  private record(node: MetadataNode): RecordType {
    const lambda = !node.raw('name') && node.raw('tag') === 'DW_TAG_class_type';
    const name = node.raw('name')
      ? qualifiedName(node)
      : lambda
        ? `lambda at line ${node.number('line')}`
        : '(unnamed)';
    let members: Member[] | undefined;
    const decodeMembers = (): Member[] => (members ??= node.nodes('elements').flatMap((each) => this.member(each)));
    let parameters: (SourceType | bigint)[] | undefined;
    const decodeArguments = (): (SourceType | bigint)[] => (parameters ??= this.templateArguments(node));
    const flags = node.raw('flags');
    return {
      kind: 'record',
      name,
      size: node.number('size') / 8,
      template: withoutTemplateArguments(name),
      lambda,
      declaredAt: this.declaredAt(node),
      identity: node.raw('identifier') || node,
      triviallyCopyable: !flags.includes(
        flags.includes('DIFlagFwdDecl') ? 'DIFlagNonTrivial' : 'DIFlagTypePassByReference',
      ),
      get members(): Member[] {
        return decodeMembers();
      },
      get templateArguments(): (SourceType | bigint)[] {
        return decodeArguments();
      },
    };
  }

  private member(node: MetadataNode): Member[] {
    const base = node.raw('tag') === 'DW_TAG_inheritance';
    const flags = node.raw('flags');
    if (!(base || node.raw('tag') === 'DW_TAG_member') || /DIFlagStaticMember|DIFlagVirtual/.test(flags)) return [];
    const bitOffset = node.number('offset');
    const bits = flags.includes('DIFlagBitField') ? { offset: bitOffset % 8, width: node.number('size') } : undefined;
    return [
      {
        name: node.text('name'),
        type: this.of(node.node('baseType')),
        offset: Math.floor(bitOffset / 8),
        base,
        bits,
        declaredAt: this.declaredAt(node),
      },
    ];
  }
}

function arrayOf(element: SourceType, counts: readonly number[]): SourceType {
  if (counts.length === 0) return element;
  const inner = arrayOf(element, counts.slice(1));
  const name = element.name + counts.map((count) => `[${count}]`).join('');
  return { kind: 'array', name, size: inner.size * counts[0], element: inner, count: counts[0] };
}

export function withoutTemplateArguments(name: string): string {
  const shorter = name.replace(/<[^<>]*>/g, '');
  return shorter === name ? name : withoutTemplateArguments(shorter);
}
