// A source that defines CATCH_CONFIG_MAIN gets all of Catch2's test runner, which takes ten times as long to compile as
// the tests do. Catch2's manual says to give the runner a source of its own. Courses seldom do, so it is done here.
import { type GuestPath, joinGuestPath } from '../../base/guest-paths';
import type { UserFiles } from './user-files';

const COMMENTS = /\/\/.*|\/\*[^]*?\*\//g;
const CATCH_HEADER = /^[ \t]*#[ \t]*include[ \t]*([<"])((?:.*\/)?catch\.hpp)[>"]/m;
const MAIN_MACRO = /^[ \t]*#[ \t]*define[ \t]+CATCH_CONFIG_MAIN\b.*/m;
/** Anything else before the header might decide whether the macro is defined, or configure Catch2. */
const PLAIN_LINE = /^\s*(#\s*(include\s*<|define\s).*[^\\])?$/;
const EXTENDS_RUNNER = /CATCH_REGISTER_|Catch::Session/;

export interface RunnerSplit {
  /** The source with the macro renamed. Its lines and columns are unchanged. */
  readonly tests: string;
  readonly runner: string;
}

export function splitOffTestRunner(source: GuestPath, files: UserFiles): RunnerSplit | undefined {
  const entry = files.at(source);
  if (entry.type !== 'file' || !entry.text.includes('CATCH_CONFIG_MAIN') || EXTENDS_RUNNER.test(entry.text)) return;
  const code = entry.text.replace(COMMENTS, (comment) => comment.replace(/./g, ' '));
  const [header, macro] = [CATCH_HEADER.exec(code), MAIN_MACRO.exec(code)];
  if (!header || !macro || macro.index > header.index) return;
  const head = code.slice(0, header.index).split('\n');
  if (!head.every((line) => PLAIN_LINE.test(line))) return;

  const [, delimiter, name] = header;
  const beside = joinGuestPath(source, '..', name);
  const included = delimiter === '"' && files.at(beside).type === 'file' ? `"${beside}"` : `<${name}>`;
  const settings = head.filter((line) => /define\s+CATCH_/.test(line)).map((line) => line.trim());
  const nameAt = macro.index + macro[0].indexOf('CATCH_CONFIG_MAIN');
  return {
    tests: `${entry.text.slice(0, nameAt)}_${entry.text.slice(nameAt + 1)}`,
    runner: [...settings, `#include ${included}\n`].join('\n'),
  };
}
