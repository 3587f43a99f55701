// Where WGSL cannot prove a barrier uniform, the work-item returns there instead. The entry point then runs a barrier
// of its own and calls the work-item again, which skips ahead to where it left off.
import type { Instruction, Value } from '../../kernel/ir';
import type { Leaves } from '../../kernel/leaves';
import type { Operator } from '../../kernel/operators';
import { contains, isBarrier, newVariable, type Statement } from '../syntax/statement';

export interface Resumable {
  readonly body: Statement[];
  /** 0 while the work-item runs, or else the number of its barrier, which is odd for a sub-group's. */
  readonly resume: Value;
  /** The lists that hold a barrier. What they declare must outlive a call. */
  readonly interrupted: ReadonlySet<Statement[]>;
}

export function makeResumable(original: Statement[], leaves: Leaves, inlined: Set<Value>): Resumable {
  const resume = newVariable('i32', 'resume');
  const interrupted = new Set<Statement[]>();
  let lastNumber = 1;

  const inline = (instruction: Instruction): Value => (inlined.add(instruction), instruction);
  const compute = (operator: Operator, ...operands: Value[]): Value =>
    inline({ kind: 'compute', type: 'i1', operator, operands });
  const isRunning = (): Value => compute('icmp.eq', resume, leaves.i32(0));
  /** Barriers are numbered in order, so this holds if it is running, or resumes at one of those seen so far. */
  const isDue = (): Value => compute('icmp.ule', resume, leaves.i32(lastNumber));
  const setResume = (number: number): Statement => ({ kind: 'assign', target: resume, value: leaves.i32(number) });
  const when = (condition: Value, then: Statement[], otherwise: Statement[] = []): Statement => ({
    kind: 'if',
    condition,
    negated: false,
    then,
    else: otherwise,
  });

  function rewriteList(list: Statement[]): Statement[] {
    const rewritten: Statement[] = [];
    interrupted.add(rewritten);
    let straight: Statement[] = [];
    const endStraight = (): void => {
      if (straight.length > 0) rewritten.push(when(isRunning(), straight));
      straight = [];
    };
    for (const statement of list) {
      if (!contains(statement, isBarrier)) {
        straight.push(statement);
      } else if (statement.kind === 'instruction') {
        const ofSubGroup = statement.instruction.kind === 'barrier' && statement.instruction.scope === 'sub-group';
        lastNumber = (lastNumber | 1) + (ofSubGroup ? 2 : 1);
        straight.push(setResume(lastNumber), { kind: 'return' });
        endStraight();
        rewritten.push(when(compute('icmp.eq', resume, leaves.i32(lastNumber)), [setResume(0)]));
      } else {
        endStraight();
        const inner = [rewriteCompound(statement)];
        interrupted.add(inner);
        rewritten.push(when(isDue(), inner));
      }
    }
    endStraight();
    return rewritten;
  }

  function rewriteCompound(statement: Statement): Statement {
    if (statement.kind === 'loop') return { kind: 'loop', body: rewriteList(statement.body) };
    if (statement.kind !== 'if') return statement;
    const then = rewriteList(statement.then);
    const taken = statement.negated
      ? compute('xor', statement.condition, leaves.constant('i1', 1))
      : statement.condition;
    const condition = inline({ kind: 'select', type: 'i1', operands: [isRunning(), taken, isDue()] });
    return when(condition, then, rewriteList(statement.else));
  }

  return { body: rewriteList(original), resume, interrupted };
}
