import type { Finding, RelatedLocation } from '../../findings/finding';
import { fileNameOf, type SourceLocation } from '../../base/source-location';
import { type HostPath, isLibraryPath, joinGuestPath, type PathStyle, toHostPath } from '../../base/guest-paths';
import { missingHeaderHint, missingNameHint } from './missing-features';
import { syclHint, UNCOPYABLE_LAMBDA } from './sycl-hints';

const DIAGNOSTIC = /^(?:(.+?):(\d+):(\d+): )?(?:fatal )?(error|warning|note): (.*)$/;
const INCLUDED_FROM = /^In file included from (.+):(\d+):$/;
const MAX_NOTES = 8;
const MAX_LIBRARY_NOTES = 4;
const MAX_MESSAGE_LENGTH = 2000;

interface Remark {
  /** Absent in our headers and on the command line. */
  readonly location?: SourceLocation;
  /** Without its folder, and also for a library's file. */
  readonly fileName: string;
  readonly message: string;
}

interface Diagnostic extends Remark {
  readonly severity: 'error' | 'warning';
  readonly notes: Remark[];
  /** The user's last `#include` on the way to it. */
  readonly includedAt?: SourceLocation;
}

export function compileError(location: SourceLocation, message: string, hint?: string): Finding {
  return { code: 'compile-error', severity: 'error', ...location, message, related: [], hint };
}

export function startOf(file: string): SourceLocation {
  return { file, line: 1, column: 1 };
}

/** Reads what Clang printed. An error inside a library is moved to the user's line that led there. */
export function parseDiagnostics(messages: string, source: HostPath, style: PathStyle): Finding[] {
  const diagnostics: Diagnostic[] = [];
  let includedAt: SourceLocation | undefined;
  for (const text of messages.split('\n')) {
    const inclusion = INCLUDED_FROM.exec(text);
    if (inclusion) includedAt = userLocation(style, inclusion[1], inclusion[2], '1') ?? includedAt;
    const [, file, line, column, severity, whole] = DIAGNOSTIC.exec(text) ?? [];
    if (!severity || whole.startsWith('too many errors emitted')) continue;
    const message = whole.length > MAX_MESSAGE_LENGTH ? `${whole.slice(0, MAX_MESSAGE_LENGTH)}…` : whole;
    const remark = { location: userLocation(style, file, line, column), fileName: fileNameOf(file ?? ''), message };
    if (severity === 'note') diagnostics.at(-1)?.notes.push(remark);
    else diagnostics.push({ ...remark, severity: severity as Diagnostic['severity'], notes: [], includedAt });
  }
  const findings: Finding[] = [];
  for (const diagnostic of diagnostics) {
    const finding = toFinding(diagnostic, source);
    // Clang has refused the capture already, but only this second error shows that the lambda is a kernel.
    const lambdaLine = finding.hint && Number(UNCOPYABLE_LAMBDA.exec(finding.message)?.[1]);
    const capture = findings.findIndex(({ line, message }) => line === lambdaLine && /deleted/.test(message));
    if (capture >= 0) {
      findings[capture] = { ...findings[capture], hint: finding.hint };
      continue;
    }
    const previous = findings.findLast(({ severity }) => severity === 'error');
    // One wrong call can fail many times inside a library, and Clang names the call only the first time.
    const repeats = previous && (!diagnostic.notes.some((note) => note.location) || samePlace(previous, finding));
    if (diagnostic.location || (diagnostic.severity === 'error' && !repeats)) findings.push(finding);
  }
  return findings;
}

function samePlace(a: SourceLocation, b: SourceLocation): boolean {
  return a.file === b.file && a.line === b.line && a.column === b.column;
}

function userLocation(
  style: PathStyle,
  file: string | undefined,
  line: string,
  column: string,
): SourceLocation | undefined {
  if (!file?.startsWith('/') || isLibraryPath(file)) return undefined;
  return { file: toHostPath(joinGuestPath(file), style), line: Number(line), column: Number(column) };
}

function toFinding(diagnostic: Diagnostic, source: string): Finding {
  const { location, message, severity, notes, includedAt } = diagnostic;
  const userNotes = notes.flatMap((note): RelatedLocation[] =>
    note.location ? [{ ...note.location, message: note.message }] : [],
  );
  const cause = userNotes.find((note) => /(requested|required) here$/.test(note.message)) ?? userNotes[0];
  const { file, line, column } = location ?? cause ?? includedAt ?? startOf(source);
  const related = userNotes.filter((note) => location || note !== cause).slice(0, MAX_NOTES);
  // A library's assertion has a sentence for the user, and a condition that is none of the user's business.
  const plain = location ? message : message.replace(/^static assertion failed( due to requirement '.*')?: /, '');
  return {
    code: 'compile-error',
    severity,
    file,
    line,
    column,
    message: plain,
    related,
    hint: hintFor(diagnostic, plain),
  };
}

function hintFor(diagnostic: Diagnostic, message: string): string | undefined {
  const header = /^'(.*)' file not found$/.exec(message)?.[1];
  if (header) return missingHeaderHint(header);
  const missing = missingNameHint(message);
  if (missing) return missing;
  const trail = [diagnostic, ...diagnostic.notes].map((remark) => `${remark.fileName}: ${remark.message}`).join('\n');
  const rule = syclHint(message, trail);
  if (rule && !rule.broad) return rule.hint;
  return [rule?.hint, overloadHint(diagnostic.notes)].filter(Boolean).join('\n    ') || undefined;
}

function overloadHint(notes: readonly Remark[]): string | undefined {
  // Wrong counts of arguments are the least likely to be the overload that was meant.
  const reasons = notes
    .filter((note) => !note.location && note.message.startsWith('candidate'))
    .map((note) => note.message)
    .sort((a, b) => Number(/requires .* argument/.test(a)) - Number(/requires .* argument/.test(b)));
  if (reasons.length === 0) return undefined;
  const meanings = reasons.flatMap((reason) => /found by name lookup is ('.*')/.exec(reason)?.[1] ?? []);
  if (meanings.length > 0) return `Write the full name. The libraries have ${[...new Set(meanings)].join(' and ')}.`;
  return ["The library's overloads do not fit:", ...[...new Set(reasons)].slice(0, MAX_LIBRARY_NOTES)].join('\n    ');
}
