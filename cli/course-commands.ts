import path from 'node:path';
import { copyCourse } from '../runtime/course/copy-course';
import { ExerciseError } from '../runtime/course/exercise';
import { formatVerdict } from '../runtime/course/format-verdict';
import { judgeExercise } from '../runtime/course/verdict';
import { EXIT_CODES } from '../runtime/session/messages';
import { projectFolder } from '../runtime/session/plan';
import { codeOf } from '../runtime/platform/file-system';
import { nodePlatform as platform } from '../runtime/platform/node/node-platform';
import { parseArguments, UsageError } from './arguments';
import { styleFor, Terminal } from './terminal';

function onlyFolder(positionals: readonly string[]): string {
  if (positionals.length !== 1) throw new UsageError('name one folder');
  return path.resolve(positionals[0]);
}

export function courseCommand(options: string[]): number {
  const folder = onlyFolder(parseArguments(options).positionals);
  try {
    const { copied, kept } = copyCourse(platform, folder);
    const untouched = kept.length > 0 ? ` ${kept.length} were there already, and are unchanged.` : '';
    process.stdout.write(`Copied ${copied.length} files to ${folder}.${untouched}\n`);
    return EXIT_CODES.success;
  } catch (error) {
    const code = codeOf(error);
    throw code ? new UsageError(`cannot copy the exercises to ${folder} (${code})`) : error;
  }
}

export async function checkCommand(options: string[]): Promise<number> {
  const { values, positionals } = parseArguments(options, 'check');
  const { solution, device, includePaths, defines, standard } = values();
  if (device === 'compare') throw new UsageError("--device takes one of cpu, webgpu, not 'compare'");
  const terminal = new Terminal();
  try {
    const verdict = await judgeExercise(platform, onlyFolder(positionals), {
      ...{ solution, device, defines, standard },
      includePaths: includePaths?.map((folder) => path.resolve(folder)),
      allowedFolders: [projectFolder(platform, process.cwd())],
      progress: (progress) => terminal.progress(progress),
    });
    terminal.write('');
    process.stdout.write(formatVerdict(verdict, styleFor(process.stdout)));
    return verdict.passed ? EXIT_CODES.success : EXIT_CODES.failure;
  } catch (error) {
    throw error instanceof ExerciseError ? new UsageError(error.message) : error;
  }
}
