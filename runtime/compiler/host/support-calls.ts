/** The functions of `runtime/cpp/support/` that instrumented code calls, with their parameters' types. */
export const SUPPORT_CALLS = {
  enter: ['ptr', 'i32', 'i32'],
  leave: ['ptr'],
  statement: ['ptr', 'i32', 'ptr'],
  loop: [],
  load: ['ptr', 'i32'],
  use: ['ptr', 'i32'],
  store: ['ptr', 'i32'],
  read: ['ptr', 'i32'],
  write: ['ptr', 'i32'],
  search: ['ptr', 'i32'],
  read_text: ['ptr'],
  lend: ['ptr'],
  release: ['ptr', 'i32'],
  within: ['ptr', 'i32', 'ptr', 'i32'],
  add: ['i32', 'i32'],
  add_unsigned: ['i32', 'i32'],
  add_to_total: ['i32', 'i32'],
  shift: ['i32', 'i32'],
  multiply: ['i32', 'i32'],
  multiply_unsigned: ['i32', 'i32'],
  narrow: ['i64'],
  narrow_unsigned: ['i64'],
  enter_try: ['ptr', 'ptr', 'i32'],
  leave_try: ['ptr'],
} as const;

export type SupportCall = keyof typeof SUPPORT_CALLS;

export function supportSymbol(name: SupportCall): string {
  return `__scope_${name}`;
}
