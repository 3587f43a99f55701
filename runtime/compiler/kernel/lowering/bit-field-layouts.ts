// The checked forms take a 64-bit run of bit-fields as two words, one of which may be unset. A variable that only
// passes such a struct on must be split in the same places, or copying the unset word would spoil the other.
import { withoutTemplateArguments } from '../../llvm/debug-types';
import type { LlvmModule } from '../../llvm/module';
import type { LlvmType } from '../../llvm/types';

const WORD: LlvmType = { kind: 'integer', bits: 32, size: 4, alignment: 4 };
const TWO_WORDS: LlvmType = { kind: 'array', element: WORD, count: 2, size: 8, alignment: 8 };

const known = new WeakMap<LlvmModule, ReadonlySet<string>>();

/** The user's structs that have bit-fields, by the last part of their names in the IR. */
function ownersOfBitFields({ debugInfo }: LlvmModule): ReadonlySet<string> {
  const fields = debugInfo.nodesMatching('DIFlagBitField').filter((field) => debugInfo.declaredAt(field));
  const names = [...new Set(fields.map((field) => field.node('scope')!))].flatMap((owner) => {
    if (owner.raw('name')) return withoutTemplateArguments(owner.text('name'));
    const aliases = debugInfo.nodesMatching(`baseType: !${owner.id})`);
    return ['anon', ...aliases.map((alias) => alias.text('name'))];
  });
  return new Set(names);
}

function split(type: LlvmType, owners: ReadonlySet<string>): LlvmType {
  if (type.kind === 'array') return { ...type, element: split(type.element, owners) };
  if (type.kind !== 'struct') return type;
  const name = /(\w+)(\.base)?(\.\d+)?"?$/.exec(withoutTemplateArguments(type.name ?? '').replace(/^%"?\w+\./, ''));
  const isOwner = name !== null && owners.has(name[1]);
  const fields = type.fields.map(({ type: field, offset }) => ({
    type: isOwner && field.kind === 'integer' && field.bits === 64 ? TWO_WORDS : split(field, owners),
    offset,
  }));
  return { ...type, fields };
}

export function withBitFieldsSplit(type: LlvmType, module: LlvmModule): LlvmType {
  if (!known.has(module)) known.set(module, ownersOfBitFields(module));
  const owners = known.get(module)!;
  return owners.size > 0 ? split(type, owners) : type;
}
