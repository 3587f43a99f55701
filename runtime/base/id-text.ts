/** An id as prose has it: `3`, or `(3, 5)`. */
export function idText(id: readonly number[], [open, close]: string = '()'): string {
  return id.length === 1 ? String(id[0]) : `${open}${id.join(', ')}${close}`;
}

/** An id as an expression has it: `3`, or `{3, 5}`. */
export function bracedIdText(id: readonly number[]): string {
  return idText(id, '{}');
}
