import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { cloneKernel } from '../../runtime/compiler/kernel/clone';
import { jump, link, newBlock, terminator } from '../../runtime/compiler/kernel/control-flow';
import type { Block, Instruction, KernelForm } from '../../runtime/compiler/kernel/ir';
import { type LoweredKernel, runPass } from '../../runtime/compiler/kernel/kernel';
import { Leaves } from '../../runtime/compiler/kernel/leaves';
import { streamlineAddresses } from '../../runtime/compiler/kernel/passes/addresses';
import { narrow } from '../../runtime/compiler/kernel/passes/narrow';
import { IrPrinter } from '../../runtime/compiler/kernel/printer';
import { problemsOf } from '../../runtime/compiler/kernel/validator';
import { NeedsCpu } from '../../runtime/compiler/wgsl/analysis/obstacles';
import { ANY_ADAPTER, typicalShape } from '../../runtime/compiler/wgsl/listing';
import { writeShader } from '../../runtime/compiler/wgsl/write-shader';
import { randomProgram } from '../engine/webgpu/random-kernels';
import { PROGRAMS, programsIn } from '../support/marked-programs';
import { seeds } from '../support/random';
import { scratchFolder } from '../support/scratch-folder';
import { kernelsOf } from './kernels-of';

const FORMS: KernelForm[] = ['optimised', 'checked', 'debuggable'];

/** Takes each kernel to every form and on to WGSL, and returns the names of the passes that ran. */
function validateEveryPass(program: string): Set<string> {
  const passes = new Set<string>();
  const kernels = kernelsOf(program, (pass, kernel) => {
    passes.add(pass);
    const problems = problemsOf(kernel);
    if (problems.length > 0) assert.fail(`After ${pass}:\n${problems.join('\n')}\n\n${new IrPrinter(kernel).text()}`);
  });
  for (const kernel of kernels.all) {
    const [unchecked] = FORMS.map((form) => cloneKernel(kernel.lower(form)));
    runPass(narrow, unchecked);
    runPass(streamlineAddresses, unchecked);
    try {
      writeShader(kernel, typicalShape(kernel), { ...ANY_ADAPTER, listing: false });
    } catch (error) {
      if (!(error instanceof NeedsCpu)) throw error;
    }
  }
  assert.ok(passes.size > 0, 'the program has no kernel');
  return passes;
}

describe('the IR is valid after every pass', () => {
  it('in the snapshots, which take every pass', () => {
    const folder = path.join(__dirname, 'snapshots');
    const passes = programsIn(folder).flatMap((name) => [...validateEveryPass(path.join(folder, name))]);
    const expected = `applyRewrite dropLifetimeMarks flattenBranches indexAccesses leaveEffectsToLeader loadBeforeChoosing
      makeReducible narrow promoteVariables roundBeforeChoosing settleAddressSpaces simplify streamlineAddresses unrollLoops
      unrollOverPrivateArrays`;
    assert.deepEqual([...new Set(passes)].sort(), expected.split(/\s+/));
  });

  for (const name of programsIn(PROGRAMS).filter((each) => /^(compiler|kernel|webgpu)\b/.test(each))) {
    const program = path.join(PROGRAMS, name);
    if (readFileSync(program, 'utf8').includes('// finding: kernel-restriction')) continue;
    it(`in ${name.replaceAll(path.sep, '/')}`, () => void validateEveryPass(program));
  }

  for (const seed of seeds(1)) {
    it(`in random kernels, seed ${seed}`, () => {
      validateEveryPass(path.join(scratchFolder({ 'random.cpp': randomProgram(seed, 8) }), 'random.cpp'));
    });
  }
});

/** `*out = flag ? n + 1 : n` */
function diamond() {
  const leaves = new Leaves(12, false);
  const [entry, left, right, end] = [newBlock(), newBlock(), newBlock(), newBlock()];
  const [flag, n, out] = [leaves.argument('i1', 0), leaves.argument('i32', 4), leaves.argument('ptr', 8)];
  const sum: Instruction = { kind: 'compute', operator: 'add', type: 'i32', operands: [n, leaves.i32(1)] };
  const phi: Instruction = { kind: 'phi', type: 'i32', operands: [sum, n] };
  const store: Instruction = { kind: 'store', type: 'void', operands: [out, phi], alignment: 4 };
  const branch = (from: Block, ...targets: Block[]): void => {
    from.terminator = terminator('branch', [flag]);
    for (const target of targets) link(from, target);
  };
  branch(entry, left, right);
  for (const side of [left, right]) jump(side, end);
  left.instructions = [sum];
  end.instructions = [phi, store];
  end.terminator = terminator('return');
  const kernel: LoweredKernel = { blocks: [entry, left, right, end], form: 'optimised', leaves, layouts: new Map() };
  return { kernel, leaves, entry, left, right, end, n, out, sum, phi, store, branch };
}

describe('the validator', () => {
  it('accepts a sound kernel', () => assert.deepEqual(problemsOf(diamond().kernel), []));

  const FAULTS: [string, (parts: ReturnType<typeof diamond>) => unknown, RegExp][] = [
    [
      'a use that its definition does not dominate',
      ({ store, sum }) => (store.operands[1] = sum),
      /^b3: operand 1 is not defined.*store/,
    ],
    [
      'a phi whose operands are swapped',
      ({ phi }) => phi.operands.reverse(),
      /^b3: operand 1 is not defined.*%0 from b2/,
    ],
    ['a use of a removed instruction', ({ left }) => left.instructions.pop(), /operand 0 is not defined.*%\? from b1/],
    ['an instruction that uses itself', ({ sum }) => (sum.operands[0] = sum), /^b1: operand 0 is not defined/],
    ['an instruction that occurs twice', ({ end, store }) => end.instructions.push(store), /occurs twice/],
    ['a phi that lacks an operand', ({ phi }) => phi.operands.pop(), /types i32 i32: /],
    [
      'a phi that is not first',
      ({ end, store, n, out }) => end.instructions.unshift({ ...store, operands: [out, n] }),
      /a phi follows/,
    ],
    ['a sum of two types', ({ sum, leaves }) => (sum.operands[1] = leaves.constant('i64', 1)), /types i32 i32 i64/],
    ['a cast that does not widen', ({ sum, n }) => Object.assign(sum, { operator: 'zext', operands: [n] }), /zext/],
    ['a store through an integer', ({ store, n }) => (store.operands[0] = n), /types void i32 i32/],
    ['a branch on an integer', ({ entry, n }) => (entry.terminator.operands = [n]), /types void i32: branch/],
    [
      'an i32 that holds a bigint',
      ({ sum, leaves }) => (sum.operands[1] = leaves.constant('i32', 2n)),
      /holds a bigint/,
    ],
    [
      'a subscript in the optimised form',
      ({ right, out, n }) =>
        right.instructions.push({ kind: 'subscript', type: 'ptr', operands: [out, n, n], dimension: 0, of: 'array' }),
      /optimised form has no such/,
    ],
    ['a jump with two successors', ({ entry }) => (entry.terminator = terminator('jump')), /jump has 2 successors/],
    ['an edge that does not link back', ({ end }) => end.predecessors.pop(), /^b2: a successor does not link back/],
    ['an edge from a block that has gone', ({ end }) => end.predecessors.push(newBlock()), /^b3: a predecessor/],
    [
      'a block that nothing reaches',
      ({ kernel }) => kernel.blocks.push(newBlock()),
      /^b4: the entry does not reach it/,
    ],
    [
      'blocks out of order',
      ({ kernel, entry, left, right, end }) => (kernel.blocks = [entry, end, left, right]),
      /^b1: it is out of reverse post-order/,
    ],
    [
      'a loop with two entries',
      ({ left, right, branch }) => (branch(left, right), branch(right, left)),
      /^b2: it goes back to a block that does not dominate it/,
    ],
  ];
  for (const [fault, spoil, expected] of FAULTS) {
    it(`rejects ${fault}`, () => {
      const parts = diamond();
      spoil(parts);
      assert.match(problemsOf(parts.kernel)[0] ?? 'no problem', expected);
    });
  }
});
