// Translates between a lesson, which names files from its own folder, and the debugger's places.
import path from 'node:path';
import type { LaunchArguments, Place } from '../../../debug-adapter/requests';
import { readText } from '../../../runtime/platform/source-text';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import type { LessonHeading, Stop } from './lesson-file';

/** A lesson has forward slashes, so that it plays on every system. Backslashes are read too. */
function absolute(folder: string, name: string): string {
  return path.resolve(folder, name.replaceAll('\\', '/'));
}

function relative(folder: string, file: string): string {
  return path.relative(folder, file).replaceAll(path.sep, '/') || '.';
}

export function launchOfLesson(folder: string, lesson: LessonHeading): LaunchArguments {
  return {
    program: absolute(folder, lesson.program),
    sources: lesson.sources.map((name) => absolute(folder, name)),
    includePaths: lesson.includePaths.map((name) => absolute(folder, name)),
    defines: lesson.defines,
    args: lesson.args,
    // What a lesson leaves out may come from the learner's settings.
    ...(lesson.standard && { standard: lesson.standard }),
    ...(lesson.cwd && { cwd: absolute(folder, lesson.cwd) }),
    ...(lesson.stdinFile && { stdinFile: absolute(folder, lesson.stdinFile) }),
    device: 'cpu',
    stopOnEntry: true,
    stdinFromConsole: false,
  };
}

/** `launch` has absolute paths. */
export function headingOfLaunch(folder: string, title: string, launch: LaunchArguments): LessonHeading {
  const { program, sources = [], includePaths = [], defines, args = [], standard, cwd, stdinFile } = launch;
  return {
    title,
    program: relative(folder, program),
    sources: sources.map((file) => relative(folder, file)),
    includePaths: includePaths.map((file) => relative(folder, file)),
    defines: Array.isArray(defines) ? defines : [],
    args,
    standard,
    cwd: cwd && path.relative(path.dirname(program), cwd) ? relative(folder, cwd) : undefined,
    stdinFile: stdinFile && relative(folder, stdinFile),
  };
}

function findLine(file: string, { line, code }: Stop): number {
  if (code === undefined) return line ?? 1;
  const squeezed = (text: string): string => text.replace(/\s/g, '');
  const lines = readText(platform, file).split('\n');
  const found = lines.flatMap((text, index) => (squeezed(text).includes(squeezed(code)) ? [index + 1] : []));
  if (found.length === 0) throw new Error(`This stop is at "${code}", which ${path.basename(file)} no longer has.`);
  const distance = (candidate: number): number => Math.abs(candidate - (line ?? 0));
  return found.reduce((best, candidate) => (distance(candidate) < distance(best) ? candidate : best));
}

export function placeOfStop(folder: string, lesson: LessonHeading, stop: Stop): Place {
  const file = absolute(folder, stop.file ?? lesson.program);
  const { workItem: globalId, onHost, launch, visit, reentry, until, accesses } = stop;
  return { file, line: findLine(file, stop), globalId, onHost, launch, visit, reentry, until, accesses };
}

/** The fields that make a stop stand at `place`. Those that have their default are left out. */
export function stopAtPlace(
  folder: string,
  lesson: LessonHeading,
  place: Place,
): Omit<Stop, 'title' | 'text' | 'view'> {
  const { onHost, reentry, until, accesses } = place;
  const inProgram = path.relative(absolute(folder, lesson.program), place.file) === '';
  return {
    file: inProgram ? undefined : relative(folder, place.file),
    line: place.line,
    code: readText(platform, place.file).split('\n')[place.line - 1]?.trim() || undefined,
    workItem: place.globalId,
    launch: place.launch === 1 ? undefined : place.launch,
    visit: place.visit === 1 || reentry ? undefined : place.visit,
    ...{ onHost, reentry, until, accesses },
  };
}
