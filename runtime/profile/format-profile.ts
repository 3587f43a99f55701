import path from 'node:path';
import type { KernelProfile } from './profile';
import { columnsFor, DISCLAIMER, summaryOf } from './reading';

function table(rows: readonly string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('   ')}`.trimEnd());
}

function kernelText(kernel: KernelProfile, cwd: string): string {
  const columns = columnsFor([kernel]);
  const lines = kernel.lines.map((line) => ({
    place: `${path.relative(cwd, line.file)}:${line.line}`,
    cells: columns.map((column) => column.read(line)),
  }));
  const rows = lines.map(({ place, cells }) => [
    place,
    ...cells.map((cell) => [cell?.count, cell?.quality].filter(Boolean).join(', ')),
  ]);
  return [
    `Kernel ${kernel.name}: ${summaryOf(kernel)}`,
    ...(rows.length > 0 ? table([['Line', ...columns.map(({ title }) => title)], ...rows]) : []),
    ...lines.flatMap(({ place, cells }) => cells.flatMap((cell) => (cell?.advice ? `${place}: ${cell.advice}` : []))),
  ].join('\n');
}

/** The profile for a terminal, with paths relative to `cwd`. The text ends with a newline. */
export function formatProfile(kernels: readonly KernelProfile[], { cwd }: { cwd: string }): string {
  if (kernels.length === 0) return 'There is no profile, because no kernel ran to its end on the CPU.\n';
  return `${[...kernels.map((kernel) => kernelText(kernel, cwd)), DISCLAIMER].join('\n\n')}\n`;
}
