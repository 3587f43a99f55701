/** `1,024`. */
export function grouped(count: number): string {
  return count.toLocaleString('en-US');
}

/** `1 work-item`, or `1,024 work-items`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}
