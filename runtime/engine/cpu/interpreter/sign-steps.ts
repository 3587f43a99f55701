// These operators change a float's sign and nothing else, also of a NaN. A trip through a JavaScript number could.
import type { Operation } from '../checked-ir/program';
import type { RegisterFile } from './registers';

const SIGN = 1 << 31;

/** What each makes of the words that hold its operands' signs. */
const ON_TOP_WORDS: Readonly<Partial<Record<string, (first: number, second: number) => number>>> = {
  fneg: (first) => first ^ SIGN,
  fabs: (first) => first & ~SIGN,
  copysign: (first, second) => (first & ~SIGN) | (second & SIGN),
};

export function signStep(
  { operator, operands, result }: Operation & { kind: 'compute' },
  registers: RegisterFile,
): ((base: number) => void) | undefined {
  const change = ON_TOP_WORDS[operator];
  if (!change) return undefined;
  const { words } = registers;
  const [to, first, second = first] = [result!, ...operands].map((operand) => registers.slotOf(operand));
  const top = result!.type === 'f64' ? 1 : 0;
  return (base) => {
    const changed = change(words[base + first + top], words[base + second + top]);
    words[base + to] = words[base + first];
    words[base + to + top] = changed;
  };
}
