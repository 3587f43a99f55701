// The host's pass lays a kernel's captures out and the device's pass reads them, so both must see the same types.
import type { SourceLocation } from '../../base/source-location';
import type { Member, RecordType, SourceType } from '../llvm/source-type';

export interface Disagreement {
  /** As `params.scale`. Empty for the function object itself. */
  readonly name: string;
  /** What follows the name in a sentence. */
  readonly difference: string;
  readonly declaredAt?: SourceLocation;
}

const contrast = (verb: string, host: string | number, device: string | number): string =>
  `${verb} ${host} on the host but ${device} on the device`;

/** Sees through aliases. What a pointer points to is not copied, so the members of that are left to the program. */
function outlineOf(type: SourceType): string {
  switch (type.kind) {
    case 'scalar':
      return `${type.encoding} ${type.size}`;
    case 'pointer':
      return `${outlineOf(type.target)} *`;
    case 'array':
      return `${outlineOf(type.element)} [${type.count}]`;
    case 'enum':
      return `enum ${type.size}`;
    case 'record':
      return type.lambda ? 'lambda' : type.template;
    case 'void':
      return 'void';
  }
}

function spelledOut(type: SourceType): string {
  if (type.kind === 'pointer') return `a pointer to ${spelledOut(type.target)}`;
  if (type.kind === 'array') return `an array of ${type.count}`;
  if (type.kind !== 'scalar') return `\`${type.kind === 'record' ? type.template : type.name}\` of ${type.size} bytes`;
  return `a ${type.encoding.replace('-', ' ').replace(/signed$/, 'signed integer')} of ${8 * type.size} bits`.replace(
    'a u',
    'an u',
  );
}

function placeOf({ offset, bits }: Member): string {
  return bits ? `${bits.width} bits from bit ${8 * offset + bits.offset}` : `offset ${offset}`;
}

function compareMembers(
  host: RecordType,
  device: RecordType,
  whole: Omit<Disagreement, 'difference'>,
): Disagreement | undefined {
  const about = ({ name, declaredAt }: Member): Omit<Disagreement, 'difference'> => ({
    name: [whole.name, host.declaredAt ? name : ''].filter(Boolean).join('.'),
    declaredAt: whole.declaredAt ?? declaredAt,
  });
  for (const [one, other, side] of [
    [host, device, 'host'],
    [device, host, 'device'],
  ] as const) {
    const count = ({ members }: RecordType, name: string): number =>
      members.filter((each) => each.name === name).length;
    const lone = one.members.find(({ name }) => count(one, name) > count(other, name));
    if (lone) return { ...about(lone), difference: `is there only on the ${side}` };
  }
  const unpaired = [...device.members];
  for (const member of host.members) {
    const [twin] = unpaired.splice(
      unpaired.findIndex(({ name }) => name === member.name),
      1,
    );
    const inner = findDisagreement(member.type, twin.type, about(member));
    if (inner) return inner;
    if (placeOf(member) !== placeOf(twin))
      return { ...about(member), difference: contrast('has', placeOf(member), placeOf(twin)) };
  }
  return undefined;
}

/** The first capture, or part of one, that the two passes see differently. */
export function findDisagreement(
  host: SourceType,
  device: SourceType,
  subject: Omit<Disagreement, 'difference'> = { name: '' },
): Disagreement | undefined {
  if (host.kind === 'array' && device.kind === 'array' && host.count === device.count)
    return findDisagreement(host.element, device.element, { ...subject, name: `${subject.name}[0]` });
  // An alias may have one name for two types.
  if (outlineOf(host) !== outlineOf(device))
    return { ...subject, difference: contrast('is', spelledOut(host), spelledOut(device)) };
  const inner = host.kind === 'record' && device.kind === 'record' ? compareMembers(host, device, subject) : undefined;
  if (inner || host.size === device.size) return inner;
  return { ...subject, difference: contrast('has the size', host.size, device.size) };
}
