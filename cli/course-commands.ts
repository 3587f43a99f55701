import path from 'node:path';
import { copyCourse } from '../runtime/course/copy-course';
import { ExerciseError } from '../runtime/course/exercise';
import { formatVerdict } from '../runtime/course/format-verdict';
import { judgeExercise } from '../runtime/course/verdict';
import { EXIT_CODES } from '../runtime/session/messages';
import { projectFolder } from '../runtime/session/plan';
import { STANDARDS } from '../runtime/toolchain/clang-flags';
import { BUILD_OPTIONS, oneOf, parseOptions, UsageError } from './arguments';
import { styleFor, Terminal } from './terminal';

const { include, define, std } = BUILD_OPTIONS;
const CHECK_OPTIONS = { include, define, std, solution: { type: 'boolean' }, device: { type: 'string' } } as const;

function onlyFolder(positionals: readonly string[]): string {
  if (positionals.length !== 1) throw new UsageError('name one folder');
  return path.resolve(positionals[0]);
}

export function courseCommand(options: string[]): number {
  const folder = onlyFolder(parseOptions(options, {}).positionals);
  try {
    const { copied, kept } = copyCourse(folder);
    const untouched = kept.length > 0 ? ` ${kept.length} were there already, and are unchanged.` : '';
    process.stdout.write(`Copied ${copied.length} files to ${folder}.${untouched}\n`);
    return EXIT_CODES.success;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code ? new UsageError(`cannot copy the exercises to ${folder} (${code})`) : error;
  }
}

export async function checkCommand(options: string[]): Promise<number> {
  const { values, positionals } = parseOptions(options, CHECK_OPTIONS);
  const terminal = new Terminal();
  try {
    const verdict = await judgeExercise(onlyFolder(positionals), {
      solution: values.solution,
      device: oneOf('device', values.device, ['cpu', 'webgpu']),
      includePaths: values.include?.map((folder) => path.resolve(folder)),
      defines: values.define,
      standard: oneOf('std', values.std, STANDARDS),
      allowedFolders: [projectFolder(process.cwd())],
      progress: (progress) => terminal.progress(progress),
    });
    terminal.write('');
    process.stdout.write(formatVerdict(verdict, styleFor(process.stdout)));
    return verdict.passed ? EXIT_CODES.success : EXIT_CODES.failure;
  } catch (error) {
    throw error instanceof ExerciseError ? new UsageError(error.message) : error;
  }
}
