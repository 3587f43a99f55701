// Control-flow graph algorithms, for LLVM's blocks and the kernel IR's alike.

export type Edges<Node> = (node: Node) => readonly Node[];

/** The nodes that `entry` reaches. Apart from back edges, each comes after its predecessors, first successors first. */
export function reversePostOrder<Node>(entry: Node, successors: Edges<Node>): Node[] {
  const order: Node[] = [];
  const seen = new Set([entry]);
  const stack = [{ node: entry, left: [...successors(entry)] }];
  while (stack.length > 0) {
    const next = stack[stack.length - 1].left.pop();
    if (next === undefined) order.push(stack.pop()!.node);
    else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ node: next, left: [...successors(next)] });
    }
  }
  return order.reverse();
}

/** Cooper, Harvey and Kennedy's iterative algorithm. `order` is a reverse post-order. */
export class Dominators<Node> {
  private readonly indices: Map<Node, number>;
  private readonly parents: number[];

  constructor(
    private readonly order: readonly Node[],
    successors: Edges<Node>,
  ) {
    this.indices = new Map(order.map((node, index) => [node, index]));
    this.parents = order.map((_, index) => (index === 0 ? 0 : -1));
    for (let changed = true; changed;) {
      changed = false;
      order.forEach((node, from) => {
        for (const successor of successors(node)) {
          const to = this.indexOf(successor);
          const parent = this.parents[to] < 0 ? from : this.meet(from, this.parents[to]);
          changed ||= parent !== this.parents[to];
          this.parents[to] = parent;
        }
      });
    }
  }

  /** The node's place in the reverse post-order. */
  indexOf(node: Node): number {
    return this.indices.get(node)!;
  }

  /** The immediate dominator. The entry has none. */
  parentOf(node: Node): Node | undefined {
    const index = this.indexOf(node);
    return index === 0 ? undefined : this.order[this.parents[index]];
  }

  /** Every node dominates itself. */
  dominates(above: Node, below: Node): boolean {
    const top = this.indexOf(above);
    let index = this.indexOf(below);
    while (index > top) index = this.parents[index];
    return index === top;
  }

  private meet(left: number, right: number): number {
    while (left !== right) {
      if (left > right) left = this.parents[left];
      else right = this.parents[right];
    }
    return left;
  }
}
