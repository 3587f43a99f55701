// Reads and writes `.lesson` files. docs/teaching.md describes the format.
import type { Place } from '../../../debug-adapter/requests';

/** A lesson claims the lowest version that has its fields, so that earlier releases play all that they can. */
const [FIRST_VERSION, FORMAT_VERSION] = [1, 2];

export const VIEWS = ['variables', 'grid', 'barriers', 'memory', 'task-graph'] as const;

const STANDARDS = ['c++17', 'c++20'] as const;
const UNTIL = ['barrier', 'end'] as const;
const HOST = 'host';

export interface StopView {
  readonly kind: (typeof VIEWS)[number];
  /** The memory to show, or the expression that colours the grid. */
  readonly subject?: string;
}

export interface Stop extends Pick<Place, 'onHost' | 'launch' | 'visit' | 'reentry' | 'until' | 'accesses'> {
  readonly title: string;
  readonly text: string;
  /** The default is the lesson's program. */
  readonly file?: string;
  /** A stop has `line`, `code` or both. `code` is text on the line, which still finds it after an edit. */
  readonly line?: number;
  readonly code?: string;
  readonly workItem?: readonly number[];
  readonly view: StopView;
}

/** Paths count from the lesson's folder. */
export interface LessonHeading {
  readonly title: string;
  readonly program: string;
  readonly sources: readonly string[];
  readonly includePaths: readonly string[];
  readonly defines: readonly string[];
  readonly args: readonly string[];
  readonly standard?: (typeof STANDARDS)[number];
  /** The default is the program's folder. */
  readonly cwd?: string;
  readonly stdinFile?: string;
}

export interface Lesson extends LessonHeading {
  readonly text: string;
  readonly stops: readonly Stop[];
}

export class LessonError extends Error {
  constructor(line: number, problem: string) {
    super(`Line ${line}: ${problem}`);
  }
}

const LIST_KEYS = { sources: 'source', includePaths: 'include', defines: 'define', args: 'argument' } as const;
const HEADING_KEYS = ['sycl-lesson', 'program', 'standard', 'folder', 'input', ...Object.values(LIST_KEYS)];
const STOP_KEYS = ['file', 'line', 'code', 'work-item', 'launch', 'visit', 'reentry', 'until', 'accesses', 'view'];

interface Field {
  readonly key: string;
  readonly value: string;
  readonly line: number;
}

/** A heading, the `key: value` lines right under it, and then text. */
class Section {
  readonly fields: Field[] = [];
  private readonly body: string[] = [];

  constructor(
    readonly title: string,
    readonly line: number,
  ) {}

  get text(): string {
    return this.body.join('\n').trim();
  }

  add(text: string, line: number): void {
    const field = this.body.length === 0 && /^([a-z][a-z-]*):(.*)$/s.exec(text);
    if (field) this.fields.push({ key: field[1], value: field[2].trim(), line });
    // An editor that formats Markdown puts a blank line under each heading.
    else if (text !== '' || this.fields.length + this.body.length > 0) this.body.push(text.replace(/^\\(?=\\*#)/, ''));
  }

  allowOnly(keys: readonly string[]): void {
    const unknown = this.fields.find(({ key }) => !keys.includes(key));
    if (unknown) throw new LessonError(unknown.line, `"${unknown.key}" is not one of ${keys.join(', ')}.`);
  }

  all(key: string): Field[] {
    return this.fields.filter((field) => field.key === key);
  }

  one(key: string): Field | undefined {
    const [first, second] = this.all(key);
    if (second) throw new LessonError(second.line, `"${key}" is given twice.`);
    if (first?.value === '') throw new LessonError(first.line, `"${key}" has no value.`);
    return first;
  }

  choice<Choice extends string>(key: string, choices: readonly Choice[]): Choice | undefined {
    const field = this.one(key);
    const choice = choices.find((each) => each === field?.value);
    if (field && !choice) throw new LessonError(field.line, `"${key}" is ${choices.join(' or ')}.`);
    return choice;
  }

  count(key: string): number | undefined {
    const field = this.one(key);
    if (field && !/^[1-9]\d{0,8}$/.test(field.value)) throw new LessonError(field.line, `"${key}" counts from 1.`);
    return field && Number(field.value);
  }
}

function sectionsOf(text: string): Section[] {
  const sections: Section[] = [];
  text.split(/\r\n?|\n/).forEach((raw, index) => {
    const line = raw.trim();
    const heading = (sections.length === 0 ? /^#\s(.*)$/s : /^##\s(.*)$/s).exec(line);
    if (heading) sections.push(new Section(heading[1].trim(), index + 1));
    else if (sections.length > 0) sections[sections.length - 1].add(line, index + 1);
    else if (line !== '') throw new LessonError(index + 1, 'a lesson starts with its title, as in "# My lesson".');
  });
  return sections;
}

function workItemOf(field: Field | undefined): number[] | undefined {
  if (field && !/^\d{1,10}(\s*,\s*\d{1,10}){0,2}$/.test(field.value)) {
    throw new LessonError(field.line, '"work-item" is a global id, such as 5 or 2, 3, or else host.');
  }
  return field?.value.split(',').map(Number);
}

function viewOf(field: Field | undefined): StopView {
  if (!field) return { kind: 'variables' };
  const [name] = field.value.split(/\s/, 1);
  const kind = VIEWS.find((view) => view === name);
  if (!kind) throw new LessonError(field.line, `"${name}" is not one of the views ${VIEWS.join(', ')}.`);
  const subject = field.value.slice(name.length).trim();
  return subject ? { kind, subject } : { kind };
}

function stopOf(section: Section): Stop {
  section.allowOnly(STOP_KEYS);
  const [line, code] = [section.count('line'), section.one('code')?.value];
  if (!line && !code) throw new LessonError(section.line, 'a stop needs "line" or "code" right under its title.');
  const onHost = section.one('work-item')?.value === HOST || undefined;
  return {
    title: section.title,
    text: section.text,
    file: section.one('file')?.value,
    line,
    code,
    workItem: onHost ? undefined : workItemOf(section.one('work-item')),
    onHost,
    launch: section.count('launch'),
    visit: section.count('visit'),
    reentry: section.count('reentry'),
    until: section.choice('until', UNTIL),
    accesses: section.count('accesses'),
    view: viewOf(section.one('view')),
  };
}

/** Throws a `LessonError`, and nothing else, for text that is not a lesson. */
export function parseLesson(text: string): Lesson {
  const [heading, ...stops] = sectionsOf(text);
  if (!heading) throw new LessonError(1, 'the lesson is empty.');
  const version = heading.count('sycl-lesson');
  if (!version) throw new LessonError(heading.line, `the title needs "sycl-lesson: ${FIRST_VERSION}" right under it.`);
  if (version > FORMAT_VERSION) {
    throw new LessonError(heading.line, `this lesson has version ${version}, and needs a newer SYCL Scope.`);
  }
  heading.allowOnly(HEADING_KEYS);
  const program = heading.one('program')?.value;
  if (!program) throw new LessonError(heading.line, 'the title needs "program: FILE.cpp" under it.');
  const list = (name: keyof typeof LIST_KEYS): string[] => heading.all(LIST_KEYS[name]).map(({ value }) => value);
  return {
    title: heading.title,
    text: heading.text,
    program,
    sources: list('sources'),
    includePaths: list('includePaths'),
    defines: list('defines'),
    args: list('args'),
    standard: heading.choice('standard', STANDARDS),
    cwd: heading.one('folder')?.value,
    stdinFile: heading.one('input')?.value,
    stops: stops.map(stopOf),
  };
}

type Entry = readonly [key: string, value: string | number | undefined];

function sectionText(heading: string, entries: readonly Entry[], text = ''): string {
  const fields = entries.filter(([, value]) => value !== undefined).map(([key, value]) => `${key}: ${value}`);
  const head = [heading, ...fields].map((line) => line.replace(/[\r\n]+/g, ' ')).join('\n');
  // A backslash keeps a line of text from being read as a title.
  const body = text.split(/\r\n?|\n/).map((line) => line.trim().replace(/^\\*#/, '\\$&'));
  return text ? `${head}\n\n${body.join('\n')}\n` : `${head}\n`;
}

export function formatHeading(lesson: LessonHeading): string {
  const lists = (Object.keys(LIST_KEYS) as (keyof typeof LIST_KEYS)[]).flatMap((name) =>
    lesson[name].map((value): Entry => [LIST_KEYS[name], value]),
  );
  return sectionText(`# ${lesson.title}`, [
    ['sycl-lesson', FIRST_VERSION],
    ['program', lesson.program],
    ['standard', lesson.standard],
    ['folder', lesson.cwd],
    ['input', lesson.stdinFile],
    ...lists,
  ]);
}

export function formatStop(stop: Stop): string {
  const { title, text, onHost, workItem, view, ...plain } = stop;
  const values: Record<string, Entry[1]> = {
    ...plain,
    'work-item': onHost ? HOST : workItem?.join(', '),
    view: view.subject ? `${view.kind} ${view.subject}` : view.kind,
  };
  const entries = STOP_KEYS.map((key): Entry => [key, values[key]]);
  return `\n${sectionText(`## ${title}`, entries, text)}`;
}

/** A lesson's text with one more stop, and with the version that this needs. */
export function withStop(lesson: string, stop: Stop): string {
  const { onHost, reentry, until, accesses } = stop;
  const version = new RegExp(`^([ \\t]*sycl-lesson:\\s*)${FIRST_VERSION}\\b`, 'm');
  const raised = onHost || reentry || until || accesses ? lesson.replace(version, `$1${FORMAT_VERSION}`) : lesson;
  return raised + formatStop(stop);
}
