// A `fill` takes its type from its value and a `memset` takes only a byte, whatever the pointer is to.
import { viewOf } from '../../../base/bytes';
import { type ByteRange, type Command, type GivenValue, type NumberType, sizeOfNumber } from '../../../run/command';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { encloses } from '../byte-ranges';
import { hostMemoryName } from '../host/host-variables';
import { counted, type Explanation, reportAt } from '../wording';
import { numberText, NUMBERS } from '../numbers';

/** From here on, bytes are programmers' ways to say "very large" or "poison", as 0x3f and 0xcd are. */
const FIRST_IDIOM = 0x3f;

const isFloat = (type: NumberType): boolean => type.startsWith('f');
const valueOf = (type: NumberType, bytes: Uint8Array): number | bigint => NUMBERS[type].read(viewOf(bytes), 0);

/** The mend for a fill whose value has another size than the elements. */
export function fillTypeHint({ element, type }: GivenValue): string {
  const [wanted, found] = [NUMBERS[element].name, NUMBERS[type].name];
  return `\`fill\` takes its type from the value, here \`${found}\`, and not from the pointer. Name the elements' type: \`fill<${wanted}>(...)\`.`;
}

/** Reports `invalid-argument`. Such a call is legal, so this is a warning. */
export class FillValueChecker implements Observer {
  constructor(private readonly run: Pick<Run, 'allocations' | 'findings' | 'host'>) {}

  commandSubmitted({ action, label, submittedAt }: Command): void {
    if (action.kind !== 'fill' || !action.given || action.targets.length === 0) return;
    const { given, pattern, targets } = action;
    // An array of bytes may be storage for anything.
    if (sizeOfNumber(given.element) === 1 || (label === 'fill' && given.element === given.type)) return;
    const allocation = this.run.allocations.find(targets[0].address);
    if (!allocation || allocation.freed || !encloses(allocation, targets[0])) return;
    const name = (): string => hostMemoryName(this.run.host, allocation, targets[0].address);
    const toTheEnd = targets[0].address + targets[0].size === allocation.address + allocation.size;
    const explain =
      pattern.length === 1 ? bytewise(label, given, targets[0], name) : valuewise(given, targets[0], toTheEnd, name);
    if (explain)
      reportAt(this.run.findings, 'invalid-argument', submittedAt, () => ({ ...explain(), severity: 'warning' }));
  }
}

type Verdict = (() => Explanation) | undefined;

/** What the first element holds afterwards. */
function firstElement(element: NumberType, pattern: Uint8Array): number | bigint {
  const bytes = Uint8Array.from({ length: sizeOfNumber(element) }, (_, index) => pattern[index % pattern.length]);
  return valueOf(element, bytes);
}

function bytewise(label: string, given: GivenValue, { size }: ByteRange, name: () => string): Verdict {
  const { element, type, bytes } = given;
  const [value, width, { name: elements }] = [Number(valueOf(type, bytes)), sizeOfNumber(element), NUMBERS[element]];
  const isMeantAsNumber = (value > 0 && value < FIRST_IDIOM) || value > 0xff || value < -0x80;
  // `memset(p, 0x3f3f3f3f, n)` does what it seems to.
  if (isMeantAsNumber && bytes.some((byte) => byte !== bytes[0] || bytes.length === 1)) {
    return () => ({
      message: `the \`${label}\` sets each byte of ${name()}, so its \`${elements}\` elements become ${numberText(firstElement(element, bytes.subarray(0, 1)))}, not ${value}`,
      hint: `To give each element a value, use \`fill<${elements}>(pointer, ${value}, count)\`, which counts elements.`,
    });
  }
  if (size % width === 0) return undefined;
  return () => ({
    message: `the \`${label}\` sets ${counted(size, 'byte')} of ${name()}, and so ends inside one of its \`${elements}\` elements`,
    hint: `It counts bytes here. Multiply the count by \`sizeof(${elements})\`, or use \`fill<${elements}>\`.`,
  });
}

function valuewise(given: GivenValue, { size }: ByteRange, toTheEnd: boolean, name: () => string): Verdict {
  const { element, type, bytes } = given;
  const [width, count, { name: elements }] = [sizeOfNumber(element), size / bytes.length, NUMBERS[element]];
  if (width === bytes.length && !isFloat(element) && !isFloat(type)) return undefined;
  const hint = fillTypeHint(given);
  const [value, result] = [valueOf(type, bytes), firstElement(element, bytes)];
  const isUniform = bytes.every((byte, index) => byte === bytes[index % width]);
  // All ones are -1 in every signed integer, and the largest value in every unsigned one.
  const isMask = !isFloat(element) && !isFloat(type) && bytes.every((byte) => byte === 0xff);
  if (!isMask && (Number(value) !== Number(result) || !isUniform)) {
    const outcome = isUniform ? `they become ${numberText(result)}` : 'they do not all get that value';
    return () => ({
      message: `the \`fill\` copies the bits of the \`${NUMBERS[type].name}\` ${numberText(value)} to the \`${elements}\` elements of ${name()}, so ${outcome}`,
      hint,
    });
  }
  // A count that reaches just to the end was worked out for the value's size.
  if (width === bytes.length || toTheEnd) return undefined;
  return () => ({
    message: `the \`fill\` writes ${count} \`${NUMBERS[type].name}\` values, which cover ${size / width} of the \`${elements}\` elements of ${name()}, not ${count}`,
    hint,
  });
}
