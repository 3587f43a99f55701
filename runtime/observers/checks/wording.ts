// Phrases that the findings of several checkers share.
import { idText } from '../../base/id-text';
import { type Finding, FINDING_CODES, type FindingCode, type RelatedLocation } from '../../findings/finding';
import type { Position } from '../../compiler/kernel/ir';
import { globalIdOf, groupIdOf, type Launch } from '../../compiler/kernel/launch';
import type { Allocation } from '../../base/allocation';
import type { FindingLog } from '../../findings/finding-log';
import type { Command } from '../../run/command';
import { fileNameOf, type SourceLocation } from '../../base/source-location';
import { lineKey } from './subjects';

export interface Explanation {
  readonly message: string;
  readonly related?: readonly RelatedLocation[];
  readonly hint?: string;
  readonly workItem?: readonly number[];
  /** For a use that is legal but suspect, of a code that is usually an error. */
  readonly severity?: 'warning';
}

/** Copies only the place out of `at`: a `Position` also refers to the kernel's IR. */
export function findingAt(code: FindingCode, at: SourceLocation, explanation: Explanation): Finding {
  const { file, line, column } = at;
  return { code, severity: FINDING_CODES[code].severity, file, line, column, related: [], ...explanation };
}

/** Reports a mistake of which each line has at most one. */
export function reportAt(log: FindingLog, code: FindingCode, at: SourceLocation, explain: () => Explanation): void {
  log.report(`${code} ${lineKey(at)}`, () => findingAt(code, at, explain()));
}

/** A list of one note, or of none where the place is unknown. */
export function noteAt(at: SourceLocation | undefined, message: string): RelatedLocation[] {
  return at ? [{ file: at.file, line: at.line, column: at.column, message }] : [];
}

/** The calls that lead from the kernel to `position`, innermost first. */
export function callNotes(position: Position | undefined): RelatedLocation[] {
  const caller = position?.call.caller;
  if (!caller) return [];
  const callee = /^[\w:~]+$/.test(position.call.name) ? `\`${position.call.name}\`` : 'that code';
  return [...noteAt(caller, `${callee} is called here`), ...callNotes(caller)];
}

/** Where the memory came from, and where it went. */
export function allocationNotes(allocation: Allocation | undefined): RelatedLocation[] {
  if (!allocation) return [];
  const verb = isUsm(allocation) ? 'allocated' : 'declared';
  const origin = allocation.kind === 'buffer' ? 'the buffer is created here' : `the memory is ${verb} here`;
  return [...noteAt(allocation.freedAt, 'the memory is freed here'), ...noteAt(allocation.createdAt, origin)];
}

/** For a use of the host's heap after `freedAt`. */
export function afterBlockFreed(deed: string, freedAt: SourceLocation | undefined): Explanation {
  return {
    message: `${deed} after it was freed`,
    related: noteAt(freedAt, 'the memory is freed here'),
    hint: 'A `std::vector` frees its elements when it is destroyed or grows, and pointers to them are then stale.',
  };
}

export function isUsm(allocation: Allocation): boolean {
  return allocation.kind.startsWith('usm-');
}

/** `line 12`, with its file if that is not the file of `from`. */
export function lineName(at: SourceLocation, from: SourceLocation): string {
  return at.file === from.file ? `line ${at.line}` : `line ${at.line} of ${fileNameOf(at.file)}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Work-items go by their global ids. */
export function workItemName(launch: Launch, group: number, item: number): string {
  return launch.kind === 'single-task' ? 'the kernel' : `work-item ${idText(globalIdOf(launch, group, item))}`;
}

export function groupName(launch: Launch, group: number): string {
  return `work-group ${idText(groupIdOf(launch, group))}`;
}

/** ``the kernel `scale` ``, `the kernel` where it has no name, ``the `memcpy` ``. */
export function commandName({ action, label }: Command): string {
  if (action.kind === 'host-task') return 'the host task';
  if (action.kind === 'host-accessor') return 'the host accessor';
  if (action.kind !== 'kernel') return `the \`${label}\``;
  return /:\d+$/.test(label) ? 'the kernel' : `the kernel \`${label}\``;
}
