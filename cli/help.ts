import type { Command } from '../runtime/session/options';
import { flagsOf } from './arguments';

const namesOf = (command: Command): string =>
  flagsOf(command)
    .map(({ usage }) => usage.split(/[ ,]/)[0])
    .join(', ');
const RUN_OPTIONS = flagsOf('run').map(({ row, usage, help }) => {
  const spelling = row.type === 'choice' && !usage.includes(' ') ? `${usage} ${row.choices!.join('|')}` : usage;
  return `  ${spelling.padEnd(29)}${help}`;
});

export const HELP = `Usage: syclscope COMMAND [OPTIONS]

Runs, checks and debugs SYCL C++ with no compiler or GPU installed.

Commands:
  run FILE.cpp... [OPTIONS] [-- ARGS...]  build and run a program
  portability FILE.cpp... [OPTIONS]       try it on each device model and schedule; takes run's options
  wgsl FILE.cpp... [OPTIONS]              print each kernel's WGSL; takes ${namesOf('wgsl')}
  course FOLDER                           copy the course's exercises into FOLDER
  check FOLDER [OPTIONS]                  judge an exercise; takes ${namesOf('check')}
  dap                                     speak the Debug Adapter Protocol on standard input and output

Options of run:
${RUN_OPTIONS.join('\n')}

  -h, --help     print this help
  -V, --version  print the version

The exit code is the program's own; 1 if an error was found and the program returned 0 or had to be
stopped; 2 for a compile error, a broken kernel restriction or a wrong call.
`;
