// Finds the work on four neighbouring floats, such as a pixel's channels, that one SIMD instruction can do.
import type { Operand, Operation, ProgramBlock, Register } from '../checked-ir/program';

const LANES = [0, 1, 2, 3];
const LANE_OPERATORS = new Set(['fadd', 'fsub', 'fmul', 'fdiv']);

/** Four registers that share one vector. Each can still be read and written alone, so any choice of packs is correct. */
export type Pack = readonly Register[];

/** Operations that are alike, and whose results are a pack in its order. */
export type Bundle = readonly Operation[];

export class Lanes {
  private readonly packs = new Map<Operand, Pack>();
  private readonly bundles = new Map<Operation, Bundle>();

  /** Starts from adjacent loads, and follows their values forwards. */
  constructor(blocks: readonly ProgramBlock[]) {
    const users = new Map<Operand, { operation: Operation; block: Operation[] }[]>();
    const found: Pack[] = [];
    const adopt = (candidates: readonly (Operation | undefined)[]): void => {
      const results = candidates.flatMap(
        (operation) => (operation && !this.bundles.has(operation) && operation.result) || [],
      );
      if (new Set(results).size < LANES.length) return;
      const known = this.packOf(results);
      if (!known && results.some((register) => this.packs.has(register))) return;
      for (const operation of candidates) this.bundles.set(operation!, candidates as Bundle);
      for (const register of known ? [] : results) this.packs.set(register, results);
      if (!known) found.push(results);
    };

    for (const operations of new Set(blocks.map((block) => block.operations))) {
      const loads = operations.filter(
        (each): each is Operation & { kind: 'load' } => each.kind === 'load' && each.result!.type === 'f32',
      );
      for (const { operands, offset = 0 } of loads) {
        adopt(
          LANES.map((lane) =>
            loads.find((each) => each.operands[0] === operands[0] && each.offset === offset + 4 * lane),
          ),
        );
      }
      for (const operation of operations.filter(isLaneWise)) {
        for (const operand of operation.operands)
          users.set(operand, [...(users.get(operand) ?? []), { operation, block: operations }]);
      }
    }
    for (const pack of found) {
      for (const { operation, block } of users.get(pack[0]) ?? []) {
        const side = operation.operands.indexOf(pack[0]);
        const twinOf = (register: Register): Operation | undefined =>
          users
            .get(register)
            ?.find(
              (each) =>
                each.block === block &&
                !this.bundles.has(each.operation) &&
                nameOf(each.operation) === nameOf(operation) &&
                each.operation.operands[side] === register,
            )?.operation;
        adopt(pack.map(twinOf));
      }
    }
  }

  packHolding(register: Register): Pack | undefined {
    return this.packs.get(register);
  }

  /** The pack that is exactly these operands. */
  packOf(operands: readonly Operand[]): Pack | undefined {
    const pack = this.packs.get(operands[0]);
    return pack?.every((register, lane) => register === operands[lane]) ? pack : undefined;
  }

  /** A block's operations, with each bundle gathered at its last member where nothing between stands in the way. */
  schedule(operations: readonly Operation[]): Bundle[] {
    const order: Bundle[] = operations.map((operation) => [operation]);
    for (let last = order.length - 1; last >= 0; last--) {
      const bundle = order[last].length === 1 ? this.bundles.get(order[last][0]) : undefined;
      const places = bundle?.map((operation) => operations.indexOf(operation));
      if (!bundle || !places || Math.max(...places) !== last) continue;
      const blocked = places.some((place, lane) =>
        order
          .slice(place + 1, last + 1)
          .flat()
          .some((later) => mustPrecede(bundle[lane], later)),
      );
      if (blocked) continue;
      for (const place of places) order[place] = [];
      order[last] = bundle;
    }
    return order.filter((bundle) => bundle.length > 0);
  }
}

function nameOf(operation: Operation): string {
  return operation.kind === 'compute' ? operation.operator : operation.kind;
}

function isLaneWise(operation: Operation): boolean {
  return operation.result?.type === 'f32' && (operation.kind === 'move' || LANE_OPERATORS.has(nameOf(operation)));
}

function mustPrecede({ kind, operands, result }: Operation, later: Operation): boolean {
  if (kind === 'load' && !later.result) return true;
  return later.operands.includes(result!) || (later.result !== undefined && operands.includes(later.result));
}
