// Holds a kernel to what `ir.ts` says of the IR. The tests run it after every pass; a build does not.
import { reversePostOrder } from '../../base/graph';
import { dominatorsOf, phisOf, successorsOf } from './control-flow';
import type { Block, Compute, Instruction, Terminator, Value } from './ir';
import type { LoweredKernel } from './kernel';
import { isLeaf, numberOf } from './leaves';
import {
  BITS_OF,
  type CastOperator,
  isCast,
  isComparison,
  isIntegerOperator,
  isMathFunction,
  MATH_FUNCTIONS,
} from './operators';
import { IrPrinter } from './printer';

type Type = Value['type'];
/** The type of the result, and then those of the operands. */
type Signature = readonly Type[];

const INTEGERS = ['i1', 'i8', 'i16', 'i32', 'i64'] as const;
const FLOATS = ['f32', 'f64'] as const;
const NUMBERS = [...INTEGERS, ...FLOATS] as const;
const TYPES = [...NUMBERS, 'ptr'] as const;
const UNARY = /^(ctlz|cttz|ctpop|fneg|fabs|sqrt|floor|ceil|ftrunc|rint)$/;
const SUCCESSORS = { jump: 1, branch: 2, return: 0, unreachable: 0 };

/** The families of types that each cast is from and to, and the sign of its change in width, where that is fixed. */
const CASTS: Record<CastOperator, readonly [readonly Type[], readonly Type[], number?]> = {
  trunc: [INTEGERS, INTEGERS, -1],
  zext: [INTEGERS, INTEGERS, 1],
  sext: [INTEGERS, INTEGERS, 1],
  fptrunc: [FLOATS, FLOATS, -1],
  fpext: [FLOATS, FLOATS, 1],
  fptoui: [FLOATS, INTEGERS],
  fptosi: [FLOATS, INTEGERS],
  uitofp: [INTEGERS, FLOATS],
  sitofp: [INTEGERS, FLOATS],
  bitcast: [NUMBERS, NUMBERS, 0],
  ptrtoint: [['ptr'], ['i32', 'i64']],
  inttoptr: [['i32', 'i64'], ['ptr']],
};

function computeSignatures({ operator, type }: Compute): Signature[] {
  if (isCast(operator)) {
    const [sources, targets, growth] = CASTS[operator];
    if (type === 'void' || !targets.includes(type)) return [];
    const fits = (from: Type): boolean =>
      from !== 'void' && (growth === undefined || Math.sign(BITS_OF[type] - BITS_OF[from]) === growth);
    return sources.filter(fits).map((from) => [type, from]);
  }
  if (isComparison(operator))
    return (operator[0] === 'f' ? FLOATS : ([...INTEGERS, 'ptr'] as const)).map((each) => ['i1', each, each]);
  if (operator === 'ldexp') return FLOATS.map((each) => [each, each, 'i32']);
  if (operator === 'ilogb') return FLOATS.map((each) => ['i32', each]);
  const count = isMathFunction(operator) ? MATH_FUNCTIONS[operator] : UNARY.test(operator) ? 1 : 2;
  const family = !isIntegerOperator(operator) ? FLOATS : count === 1 ? (['i32', 'i64'] as const) : INTEGERS;
  return family.map((each) => Array<Type>(1 + count).fill(each));
}

/** Each signature that the node may have. */
function signaturesOf(node: Instruction | Terminator, block: Block, kernel: LoweredKernel): Signature[] {
  const { form, narrowed, indexed } = kernel;
  const address = indexed ? 'i32' : 'ptr';
  const stored = narrowed ? NUMBERS : TYPES;
  switch (node.kind) {
    case 'phi':
      return TYPES.map((each) => [each, ...block.predecessors.map(() => each)]);
    case 'compute':
      return computeSignatures(node).filter(
        (types) => !types.includes('ptr') || !types.includes(narrowed ? 'i64' : 'i32'),
      );
    case 'select':
      return TYPES.map((each) => [each, 'i1', each, each]);
    case 'offset':
      return [['ptr', 'ptr', narrowed || numberOf(node.operands[1]) !== undefined ? 'i32' : 'i64']];
    case 'subscript':
      return form === 'optimised' ? [] : [['ptr', 'ptr', 'i64', 'i64']];
    case 'space':
      return [['i32', 'ptr']];
    case 'load':
      return stored.map((each) => [each, address]);
    case 'store':
      return stored.map((each) => ['void', address, each]);
    case 'copy':
      return [['void', address, address, 'i32']];
    case 'fill':
      return [['void', address, 'i8', 'i32']];
    case 'atomic':
      return NUMBERS.map((each) => [each, address, each, each, 'i32', 'i32']);
    case 'fence':
      return [['void', 'i32', 'i32']];
    case 'barrier':
      return [['void', 'i32']];
    case 'service':
      return [['void', ...node.operands.map(({ type }) => type).filter((type) => type !== 'void')]];
    case 'check':
      return form === 'optimised'
        ? []
        : [['void', ...node.operands.map(({ type }) => type).filter((type) => type !== 'ptr')]];
    case 'statement':
      return form === 'debuggable' ? [['void']] : [];
    case 'branch':
      return [['void', 'i1']];
    case 'jump':
    case 'return':
    case 'unreachable':
      return [['void']];
  }
}

function* edgeProblems({ blocks }: LoweredKernel): Generator<[Block, string]> {
  const reached = new Set(reversePostOrder(blocks[0], successorsOf));
  const listed = new Set(blocks);
  const earlier = new Set<Block>();
  for (const block of blocks) {
    const { terminator, successors, predecessors } = block;
    const isAmong = (others: Block[]): boolean => others.filter((each) => each === block).length === 1;
    if (!reached.has(block)) yield [block, 'the entry does not reach it'];
    if (earlier.has(block)) yield [block, 'it is listed twice'];
    if (successors.length !== SUCCESSORS[terminator.kind])
      yield [block, `its ${terminator.kind} has ${successors.length} successors`];
    if (!successors.every((to) => listed.has(to) && isAmong(to.predecessors)))
      yield [block, 'a successor does not link back once'];
    if (!predecessors.every((from) => listed.has(from) && isAmong(from.successors)))
      yield [block, 'a predecessor does not link to it once'];
    if (block === blocks[0] ? predecessors.length > 0 : !predecessors.some((from) => earlier.has(from))) {
      yield [block, 'it is out of reverse post-order'];
    }
    earlier.add(block);
  }
}

/** The edges must be sound. */
function* codeProblems(kernel: LoweredKernel): Generator<[Block, string, (Instruction | Terminator)?]> {
  const dominators = dominatorsOf(kernel);
  const homes = new Map<Value, Block>(
    kernel.blocks.flatMap((block) => block.instructions.map((each) => [each, block] as const)),
  );
  const passed = new Set<Value | Terminator>();
  for (const block of kernel.blocks) {
    const goesBack = (to: Block): boolean => dominators.indexOf(to) <= dominators.indexOf(block);
    if (block.successors.some((to) => goesBack(to) && !dominators.dominates(to, block)))
      yield [block, 'it goes back to a block that does not dominate it'];
    const phis = phisOf(block);
    for (const node of [...block.instructions, block.terminator]) {
      if (passed.has(node)) yield [block, 'it occurs twice', node];
      if (node.kind === 'phi' && !phis.includes(node)) yield [block, 'a phi follows another instruction', node];
      const types = [node.type, ...node.operands.map(({ type }) => type)].join(' ');
      if (!signaturesOf(node, block, kernel).some((signature) => signature.join(' ') === types)) {
        yield [block, `the ${kernel.form} form has no such instruction with the types ${types}`, node];
      }
      for (const [index, operand] of node.operands.entries()) {
        const [home, user] = [homes.get(operand), node.kind === 'phi' ? block.predecessors[index] : block];
        const isReady =
          home && user && dominators.dominates(home, user) && (node.kind === 'phi' || passed.has(operand));
        if (!isLeaf(operand) && !isReady) yield [block, `operand ${index} is not defined on every path to it`, node];
        if (operand.kind === 'constant' && (typeof operand.value === 'bigint') !== (operand.type === 'i64')) {
          yield [block, `operand ${index} holds a ${typeof operand.value}`, node];
        }
      }
      passed.add(node);
    }
  }
}

/** What is wrong with the kernel, in the printer's names. */
export function problemsOf(kernel: LoweredKernel): string[] {
  const edges = [...edgeProblems(kernel)];
  const problems: [Block, string, (Instruction | Terminator)?][] = edges.length > 0 ? edges : [...codeProblems(kernel)];
  if (problems.length === 0) return [];
  const printer = new IrPrinter(kernel);
  return problems.map(
    ([block, problem, node]) => `${printer.label(block)}: ${problem}${node ? `: ${printer.line(node, block)}` : ''}`,
  );
}
