// What WebGPU cannot do exactly. A kernel that needs any of it runs on the CPU.
import { instructionsOf } from '../../kernel/control-flow';
import { type Instruction, type KernelFunction, MEMORY_ORDERS, MEMORY_SCOPES, type Value } from '../../kernel/ir';
import { numberOf } from '../../kernel/leaves';
import { fileNameOf, type SourceLocation } from '../../../base/source-location';
import { usesOf } from './value-plan';

type Atomic = Instruction & { kind: 'atomic' };

/** Its message completes "The kernel runs on the CPU because…". */
export class NeedsCpu extends Error {
  constructor(reason: string, at?: SourceLocation) {
    super(at ? `${reason} (${fileNameOf(at.file)}:${at.line})` : reason);
  }
}

const isAtomic = (value: Value): value is Atomic => value.kind === 'atomic';

function checkService(instruction: Instruction): void {
  if (instruction.kind !== 'service') return;
  const { service, position } = instruction;
  if (service === 'printf') throw new NeedsCpu('it calls printf, and a shader cannot print', position);
  if (service.startsWith('stream')) throw new NeedsCpu('it writes to a stream, and a shader cannot print', position);
  const what = service === 'abort' ? 'may abort' : 'has an assert (define NDEBUG to drop it)';
  throw new NeedsCpu(`it ${what}, and a shader cannot stop the program`, position);
}

function checkDoubles(instructions: Instruction[]): void {
  const users = instructions.filter((each) => [each, ...each.operands].some(({ type }) => type === 'f64'));
  const computing = users.find((each) => isAtomic(each) || (each.kind === 'compute' && each.operator !== 'bitcast'));
  if (!computing) return;
  // A kernel with no double among its data probably did not mean to have any.
  const isMeant = users.some(
    ({ kind, operands }) =>
      /^(load|store|atomic)$/.test(kind) || operands.some((each) => each.kind === 'argument' && each.type === 'f64'),
  );
  const hint = isMeant ? '' : '; a literal such as 0.1 is a double, and 0.1f is a float';
  throw new NeedsCpu(`it computes with double, which WGSL does not have${hint}`, computing.position);
}

/** Two 32-bit atomics can stand in for one of 64 bits only while nobody looks at the value between them. */
function checkWideAtomics(kernel: KernelFunction): void {
  const wide = instructionsOf(kernel).filter(
    (each): each is Atomic => isAtomic(each) && each.operands[1].type === 'i64',
  );
  if (wide.length === 0) return;
  const uses = usesOf(kernel);
  const family = ({ operation }: Atomic): string => (operation === 'sub' ? 'add' : operation);
  const stray = wide.find(
    (atomic) => uses.has(atomic) || family(atomic) !== family(wide[0]) || !/^(add|and|or|xor)$/.test(family(atomic)),
  );
  if (stray) throw new NeedsCpu('it needs a 64-bit atomic, which WGSL does not have', stray.position);
}

export function checkObstacles(kernel: KernelFunction): void {
  const instructions = instructionsOf(kernel);
  instructions.forEach(checkService);
  checkDoubles(instructions);
  checkWideAtomics(kernel);
}

function ordersOthers([order, scope]: Value[]): boolean {
  return MEMORY_ORDERS[numberOf(order) ?? -1] !== 'relaxed' && MEMORY_SCOPES[numberOf(scope) ?? -1] !== 'work_item';
}

/** An atomic that acquires what other work-items wrote, and on whose result the kernel then branches. */
export function findAcquire(kernel: KernelFunction): Instruction | undefined {
  const instructions = instructionsOf(kernel);
  const fenced = instructions.some(({ kind, operands }) => kind === 'fence' && ordersOthers(operands));
  const deciding = new Set(kernel.blocks.flatMap(({ terminator }) => terminator.operands));
  for (const value of deciding) if (value.kind !== 'load') value.operands.forEach((operand) => deciding.add(operand));
  return instructions.find(
    (each) => isAtomic(each) && deciding.has(each) && (fenced || ordersOthers(each.operands.slice(3))),
  );
}
