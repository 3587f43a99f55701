/** Where a line of a file is after edits: the nearest line with its text, or else its place between those that stayed. */
export function movedLine(line: number, before: readonly string[], after: readonly string[]): number {
  const index = line - 1;
  let [head, tail] = [0, 0];
  const shorter = Math.min(before.length, after.length);
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (index < head) return line;
  if (index >= before.length - tail) return line + after.length - before.length;
  let nearest: number | undefined;
  for (let at = head; at < after.length - tail; at++) {
    if (after[at].trim() !== before[index].trim()) continue;
    if (nearest === undefined || Math.abs(at - index) < Math.abs(nearest - index)) nearest = at;
  }
  return (nearest ?? Math.max(Math.min(index, after.length - tail - 1), head)) + 1;
}
