import { formatTable } from '../runtime/session/portability/table';
import { runFrom } from './run-command';
import { styleFor } from './terminal';

export function portabilityCommand(options: string[], programArgs: string[]): Promise<number> {
  return runFrom('portability', options, programArgs, ({ portability }) => {
    if (portability) process.stdout.write(formatTable(portability, styleFor(process.stdout)));
  });
}
