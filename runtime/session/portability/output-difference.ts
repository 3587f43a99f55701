// Whether two runs have the same results, where neither the order of their lines nor their rounding counts.
import { sameBytes, utf8Text } from '../../base/bytes';
import { fileNameOf, type SourceLocation } from '../../base/source-location';
import type { Printed, Trial } from './trial';

const TOKEN = /0x[0-9a-f]+|[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[\p{L}_]+|[^\s,;]/giu;
const NUMBER = /^[-+]?[\d.]+(e[-+]?\d+)?$/i;
const ADDRESS = /^0x[0-9a-f]{4,7}[048c]$/i;
/** Of a sum of floats, and of the largest number beside it: an error is the small difference of two large numbers. */
const TOLERANCE = { relative: 1e-3, absolute: 1e-3, ofNeighbours: 1e-5 };
const EXCERPT = 60;

export interface Leniency {
  /** The kernels add floats in an order that has changed. Then even a number without a point may be rounded. */
  readonly rounds: boolean;
  /** The same values in another order are the same result. */
  readonly permutes: boolean;
  /** Makes what is expected to differ the same. */
  readonly mask?: (text: string) => string;
}

export interface Difference {
  /** Only `values` is a different result. */
  readonly kind: 'values' | 'order' | 'rounding' | 'unknown';
  /** Such as ``prints `1` for `64` ``. */
  readonly text: string;
  readonly at?: SourceLocation;
}

interface Token {
  readonly text: string;
  /** NaN for a word. */
  readonly value: number;
  /** The largest number on its line. */
  readonly scale: number;
}

function tokensOf(line: string): Token[] {
  const texts = (line.match(TOKEN) ?? []).map((text) => (ADDRESS.test(text) ? '0x' : text));
  const values = texts.map((text) => (NUMBER.test(text) ? Number(text) : NaN));
  const scale = values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  return texts.map((text, at) => ({ text, value: values[at], scale }));
}

function areClose(one: Token, other: Token, rounds: boolean): boolean {
  if (one.text === other.text) return true;
  const isFloat = /[.e]/i.test(one.text + other.text);
  const relative = TOLERANCE.relative * Math.max(Math.abs(one.value), Math.abs(other.value));
  const gap = Math.abs(one.value - other.value);
  if (!isFloat) return rounds && gap <= relative;
  return gap <= Math.max(relative, rounds ? Math.max(TOLERANCE.absolute, TOLERANCE.ofNeighbours * one.scale) : 0);
}

function byValue(one: Token, other: Token): number {
  const [isWord, isOtherWord] = [Number.isNaN(one.value), Number.isNaN(other.value)];
  if (!isWord && !isOtherWord) return one.value - other.value;
  return Number(isWord) - Number(isOtherWord) || (one.text < other.text ? -1 : Number(one.text > other.text));
}

/** The indices of the lines that `others` does not have as often. */
function unmatched(lines: readonly string[], others: readonly string[]): number[] {
  const left = new Map<string, number>();
  for (const line of others) left.set(line, (left.get(line) ?? 0) + 1);
  return [...lines.keys()].filter((at) => left.set(lines[at], (left.get(lines[at]) ?? 0) - 1).get(lines[at])! < 0);
}

/** Both lines, from shortly before where they part. */
function contrast(now: string | undefined, before: string | undefined): string {
  let common = 0;
  while (now && before && common < now.length && now[common] === before[common]) common++;
  const start = common < EXCERPT - 10 ? 0 : common - EXCERPT / 3;
  const quoted = (line: string | undefined): string => {
    if (!line?.trim()) return 'nothing';
    const part = line
      .slice(start, start + EXCERPT)
      .trim()
      .replaceAll('`', "'");
    return `\`${start > 0 ? '…' : ''}${part}${line.length > start + EXCERPT ? '…' : ''}\``;
  };
  return `${quoted(now)} instead of ${quoted(before)}`;
}

/** `line` is the first of `now` that shows it. */
export function compareTexts(
  before: string,
  now: string,
  { rounds, permutes, mask = (text): string => text }: Leniency,
): { kind: Difference['kind']; text: string; line: number } | undefined {
  if (before === now) return undefined;
  const [oldLines, newLines] = [before, now].map((text) => mask(text).split('\n'));
  const [gone, come] = [unmatched(oldLines, newLines), unmatched(newLines, oldLines)];
  if (gone.length + come.length === 0)
    return mask(before) === mask(now) ? undefined : { kind: 'order', text: 'the same lines in another order', line: 0 };
  const agree = (one: readonly Token[], other: readonly Token[]): boolean =>
    one.length === other.length && one.every((token, at) => areClose(token, other[at], rounds));
  const [oldTokens, newTokens] = [gone.map((at) => tokensOf(oldLines[at])), come.map((at) => tokensOf(newLines[at]))];
  const first = come.findIndex((_, at) => !agree(oldTokens[at] ?? [], newTokens[at]));
  const shown = first < 0 && gone.length > come.length ? come.length : Math.max(first, 0);
  const found = { text: contrast(newLines[come[shown]], oldLines[gone[shown]]), line: come[shown] ?? newLines.length };
  if (agree(oldTokens.flat(), newTokens.flat())) return { kind: 'rounding', ...found };
  const isPermuted = permutes && agree(oldTokens.flat().sort(byValue), newTokens.flat().sort(byValue));
  return isPermuted
    ? { ...found, kind: 'order', text: 'the same values in another order' }
    : { kind: 'values', ...found };
}

function comparePrinted(before: Printed, now: Printed, leniency: Leniency): Difference | undefined {
  if (!before.isWhole || !now.isWhole) return { kind: 'unknown', text: 'prints too much to compare' };
  const found = compareTexts(before.text, now.text, leniency);
  return found && { kind: found.kind, text: `prints ${found.text}`, at: now.placeOf(found.line) };
}

/** Work-items that print parts of a line may do so in any order. */
function compareKernelOutput(before: Printed, now: Printed, leniency: Leniency): Difference | undefined {
  const found = comparePrinted(before, now, leniency);
  const letters = ({ text }: Printed): string => [...text].sort().join('');
  if (found?.kind !== 'values' || letters(before) !== letters(now)) return found;
  return { kind: 'order', text: 'prints the same text in another order' };
}

function compareFile(
  file: string,
  before: Uint8Array | undefined,
  now: Uint8Array | undefined,
  leniency: Leniency,
): Difference | undefined {
  const name = fileNameOf(file);
  if (!before || !now) return { kind: 'values', text: `${now ? 'also writes' : 'does not write'} ${name}` };
  if (sameBytes(before, now)) return undefined;
  const [oldText, newText] = [before, now].map(utf8Text);
  if (!/[\0\ufffd]/.test(oldText + newText)) {
    const found = compareTexts(oldText, newText, leniency);
    return found && { kind: found.kind, text: `writes ${found.text} to ${name}` };
  }
  // Nothing says where the numbers of a binary file are, or of which type.
  const isPermuted = leniency.permutes && sameBytes(before.toSorted(), now.toSorted());
  return { kind: isPermuted ? 'order' : leniency.rounds ? 'unknown' : 'values', text: `writes other bytes to ${name}` };
}

/** The difference that matters most. */
export function differenceOf(before: Trial, now: Trial, leniency: Leniency): Difference | undefined {
  const files = new Set([...before.files.keys(), ...now.files.keys()]);
  const all = [
    comparePrinted(before.printed.stdout, now.printed.stdout, leniency),
    compareKernelOutput(before.printed.kernels, now.printed.kernels, leniency),
    comparePrinted(before.printed.stderr, now.printed.stderr, leniency),
    ...[...files].map((file) => compareFile(file, before.files.get(file), now.files.get(file), leniency)),
  ];
  return all.find((each) => each?.kind === 'values') ?? all.find(Boolean);
}
