// Names, members and elements as kernel IR. `expressions/operands.ts` is the model.
import type { Value as Ir, Position } from '../../kernel/ir';
import { findMember, type RecordType, type SourceType } from '../../llvm/source-type';
import { ID_VARIABLES, type IdQuery, OWN_IDS } from '../expressions/id-queries';
import { valueNamed } from '../expressions/names';
import { type LaunchScope, variableAt } from '../names/launch-scope';
import { INT, SIZE, isClass, isFloating, isNumeric, pointerTo } from '../values/builtin-types';
import { unwrappedMember } from '../values/containers';
import { isAccessor, isAtomicReference, isIndex, isVector, pointerMember } from '../values/library-types';
import type { Value } from '../values/value';
import { idTerm } from './id-terms';
import { type NumberTerm, type Term, type TermWriter, Untranslatable, numberTerm } from './terms';

type Rows = Term & { kind: 'rows' };

export class ObjectTerms {
  /** `embed` is told of each constant of the host's that becomes part of the code. */
  constructor(
    private readonly writer: TermWriter,
    private readonly scope: LaunchScope,
    private readonly position: Position,
    private readonly embed: (name: string, value: Value) => void,
  ) {}

  ids(query: IdQuery): Term {
    return idTerm(query, this.writer.builder, this.scope.launch.localRange.length);
  }

  named(name: string): Term {
    const query = ID_VARIABLES.get(name);
    if (query) return this.ids(query);
    const self = this.local('this');
    const object = self && this.pointee(this.number(self));
    const inLambda = object?.type.kind === 'record' && object.type.lambda;
    const outerSelf = inLambda ? this.member(object, 'this') : undefined;
    if (name === 'this' && inLambda) {
      if (outerSelf?.kind !== 'stored') throw new Untranslatable();
      return outerSelf.type.kind === 'pointer' ? outerSelf : numberTerm(pointerTo(outerSelf.type), outerSelf.address);
    }
    const own = this.local(name) ?? (object && this.member(object, name));
    const outer = outerSelf?.type.kind === 'pointer' ? this.pointee(this.number(outerSelf)) : outerSelf;
    return own ?? (outer && this.member(outer, name)) ?? this.shared(name);
  }

  member(term: Term, name: string): Term | undefined {
    const member = term.kind === 'stored' ? findMember(term.type, name) : undefined;
    if (term.kind !== 'stored' || !member) return undefined;
    if (member.bits) throw new Untranslatable();
    return this.objectAt(member.type, this.writer.builder.offset(term.address, member.offset));
  }

  number(term: Term): NumberTerm {
    if (term.kind === 'number') return term;
    if (term.kind === 'stored') {
      const { type, address } = term;
      if (isNumeric(type)) return this.writer.load(type, address);
      if (type.kind === 'array') return numberTerm(pointerTo(type.element), address);
    }
    const list = this.list(term);
    const inner =
      list?.length === 1 ? list[0] : this.member(term, pointerMember(term.type) ?? unwrappedMember(term.type) ?? '?');
    if (!inner) throw new Untranslatable();
    return this.number(isAtomicReference(term.type) ? this.pointee(this.number(inner)) : inner);
  }

  pointee({ type, value }: NumberTerm): Term {
    if (type.kind !== 'pointer' || type.target.size === 0) throw new Untranslatable();
    return this.objectAt(type.target, value);
  }

  list(term: Term): readonly Term[] | undefined {
    if (term.kind === 'list') return term.elements;
    if (term.kind !== 'stored' || (!isIndex(term.type) && !isVector(term.type))) return undefined;
    const { template, templateArguments } = term.type as RecordType;
    if (template === 'sycl::item') return this.list(this.member(term, 'id_')!);
    const { type, address } = this.member(term, 'values_') as Term & { kind: 'stored' };
    if (type.kind !== 'array') throw new Untranslatable();
    // A vec of three has room for four.
    const length = template === 'sycl::vec' ? Number(templateArguments[1]) : type.count;
    return Array.from({ length }, (_, index) =>
      this.objectAt(type.element, this.writer.builder.offset(address, index * type.element.size)),
    );
  }

  subscript(term: Term, index: Term): Term {
    const { writer } = this;
    const parts = term.kind === 'stored' && isAccessor(term.type) ? this.list(index) : undefined;
    const rows = this.rows(term);
    if (parts && parts.length !== rows?.shape.length) throw new Untranslatable();
    if (parts) return parts.reduce((rest, part) => this.subscript(rest, part), rows!);
    const at = this.number(index);
    if (isFloating(at.type) || at.type.kind === 'pointer') throw new Untranslatable();
    if (rows) return this.rowOf(rows, at);
    const own = term.type.kind === 'record' && !isIndex(term.type) && OWN_IDS.get(term.type.template);
    const list = this.list(own ? this.ids(own) : term);
    if (!list) return this.pointee(writer.binary('+', this.number(term), at));
    this.requireBelow(at, writer.integer(list.length).value);
    if (at.value.kind === 'constant') return list[Number(at.value.value)] ?? list[0];
    return list
      .map((each) => this.number(each))
      .reduce((earlier, each, place) =>
        writer.choose(
          writer.binary('==', at, writer.integer(place)),
          () => each,
          () => earlier,
        ),
      );
  }

  /** The elements of an array, a span or an accessor. */
  rows(term: Term): Rows | undefined {
    if (term.kind === 'rows') return term;
    if (term.kind !== 'stored') return undefined;
    const { builder } = this.writer;
    if (term.type.kind === 'array') {
      const shape = [builder.leaves.i32(term.type.count)];
      return { kind: 'rows', type: term.type.element, address: term.address, shape, extents: shape };
    }
    const elements = isClass(term.type, 'std::array') && this.member(term, '__elems_');
    if (elements) return this.rows(elements);
    const data = isAccessor(term.type) && this.member(term, 'data_');
    if (!data || data.type.kind !== 'pointer') return undefined;
    const [shape, extent, offset] = ['range_', 'extent_', 'offset_'].map((name) => {
      const member = this.member(term, name);
      return member && this.list(member)?.map((each) => this.number(each).value);
    });
    if (!shape || shape.length !== Number((term.type as RecordType).templateArguments[1])) {
      throw new Untranslatable();
    }
    const extents = extent ?? shape;
    const skipped = offset?.reduce((sum, each, at) =>
      builder.compute('add', [builder.compute('mul', [sum, extents[at]]), each]),
    );
    const start = this.writer.binary('+', this.number(data), numberTerm(INT, skipped ?? builder.leaves.i32(0)));
    return { kind: 'rows', type: data.type.target, address: start.value, shape, extents };
  }

  private rowOf({ type, address, shape, extents }: Rows, index: NumberTerm): Term {
    const { builder } = this.writer;
    this.requireBelow(index, shape[0]);
    const factors = [this.writer.convert(index, INT).value, ...extents.slice(1), builder.leaves.i32(type.size)];
    const start = builder.offset(
      address,
      factors.reduce((left, right) => builder.compute('mul', [left, right])),
    );
    if (shape.length === 1) return this.objectAt(type, start);
    return { kind: 'rows', type, address: start, shape: shape.slice(1), extents: extents.slice(1) };
  }

  private requireBelow(index: NumberTerm, count: Ir): void {
    const { writer } = this;
    if (index.type.size > 4) writer.require(writer.binary('>=', index, writer.integer(0)));
    writer.require(writer.binary('<', index, numberTerm(SIZE, count)));
  }

  private objectAt(type: SourceType, address: Ir): Term {
    if (type.kind !== 'pointer' || !type.reference) return { kind: 'stored', type, address };
    return { kind: 'stored', type: type.target, address: this.writer.builder.load('ptr', address) };
  }

  private local(name: string): Term | undefined {
    const { builder } = this.writer;
    const variable = variableAt(this.position, name);
    if (!variable) return undefined;
    const storage = builder.leaves.address(variable.storage);
    const start = variable.indirect ? builder.load('ptr', storage) : storage;
    return this.objectAt(variable.type, builder.offset(start, variable.offset));
  }

  private shared(name: string): Term {
    const { scope, writer } = this;
    const { leaves } = writer.builder;
    const value = valueNamed(scope.sharedScopeAt(this.position), name);
    if (value.kind === 'number' && value.type.kind !== 'pointer') return writer.constant(value);
    if (value.kind !== 'stored' || value.bits) throw new Untranslatable();
    const { type, address } = value;
    const offset = address - scope.closureAddress;
    if (offset >= 0 && offset < scope.launch.closure.length) {
      return { kind: 'stored', type, address: writer.builder.offset(leaves.closure, offset) };
    }
    if (scope.memory.allocationAt(address)) throw new Untranslatable();
    this.embed(name, value);
    const data = scope.memory.linear.bytes.slice(address, address + type.size);
    return {
      kind: 'stored',
      type,
      address: leaves.address({ space: 'constant', size: type.size, alignment: 8, data }),
    };
  }
}
