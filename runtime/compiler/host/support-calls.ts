/** The functions of `runtime/cpp/support/` that instrumented code calls, with their parameters' types. */
export const SUPPORT_CALLS = {
  enter: ['ptr', 'i32', 'i32'],
  leave: ['ptr'],
  statement: ['ptr', 'i32', 'ptr'],
  loop: [],
  load: ['ptr', 'i32'],
  use: ['ptr', 'i32'],
  mask: ['ptr', 'i32'],
  use_copy: ['ptr', 'i32'],
  store: ['ptr', 'i32'],
  read: ['ptr', 'i64'],
  copy: ['ptr', 'i64'],
  compare: ['ptr', 'i64', 'i32'],
  carry: ['ptr', 'ptr', 'i32'],
  write: ['ptr', 'i64'],
  search: ['ptr', 'i64'],
  read_text: ['ptr'],
  lend: ['ptr'],
  unset: ['ptr', 'i64', 'i32', 'ptr'],
  unset_block: ['i32', 'ptr'],
  release: ['ptr', 'i32'],
  within: ['ptr', 'i32', 'ptr', 'i32'],
  enter_try: ['ptr', 'ptr', 'i32'],
  leave_try: ['ptr'],
  pointer: ['i64'],
  address: ['ptr'],
  element: ['ptr', 'i64'],
} as const;

export type SupportCall = keyof typeof SUPPORT_CALLS;

/** The type of the result, for those that have one. */
export const SUPPORT_RESULTS: Partial<Record<SupportCall, 'ptr' | 'i64'>> = {
  pointer: 'ptr',
  address: 'i64',
  element: 'ptr',
};

export function supportSymbol(name: SupportCall): string {
  return `__scope_${name}`;
}
