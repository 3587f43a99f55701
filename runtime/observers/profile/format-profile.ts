import type { KernelProfile } from './profile';
import { columnsFor, DISCLAIMER, summaryOf, TERMS } from './reading';

function table(rows: readonly string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('   ')}`.trimEnd());
}

function kernelText(kernel: KernelProfile, shorten: (file: string) => string): string {
  const columns = columnsFor([kernel]);
  const lines = kernel.lines.map((line) => ({
    place: `${shorten(line.file)}:${line.line}`,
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

/** The profile for a terminal, with each path as `shorten` gives it. The text ends with a newline. */
export function formatProfile(kernels: readonly KernelProfile[], shorten: (file: string) => string): string {
  if (kernels.length === 0) return 'There is no profile, because no kernel ran to its end on the CPU.\n';
  const legend = [DISCLAIMER, ...TERMS.map(([term, meaning]) => `  ${term}: ${meaning}`)].join('\n');
  return `${[...kernels.map((kernel) => kernelText(kernel, shorten)), legend].join('\n\n')}\n`;
}
