// Happens-before among commands: the task graph's edges, and what the host has waited for before it submits more.
import type { Observer } from '../../../run/observers';
import type { Command } from '../../../run/command';

/** With more chains than this, `isIsolated` gives up rather than look at each for every command. */
const CHAINS_WORTH_SCANNING = 64;

/** Commands that each happen before the next. Clocks have one entry for each chain, so an in-order queue costs one. */
class Chain {
  length = 0;
  completed = 0;
  /** How far the host has waited. From then on the chain grows no more. */
  waited = 0;
  /** Each wait that got further, and how many commands had been submitted by then. */
  readonly waits: { readonly position: number; readonly submissions: number }[] = [];
  firstIncomplete?: CommandNode;
  lastIncomplete?: CommandNode;
}

export interface CommandNode {
  readonly command: Command;
  /** Counts submissions, from 1. */
  readonly serial: number;
  readonly chain: Chain;
  /** Its place in the chain, from 1. */
  readonly position: number;
  /** How far each other chain happens before it. */
  readonly clock: ReadonlyMap<Chain, number>;
  nextIncomplete?: CommandNode;
}

/** How many commands had been submitted when the host first waited this far along a chain. */
function waitedAt({ waited, waits }: Chain, position: number): number {
  if (position > waited) return Infinity;
  let [low, high] = [0, waits.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (waits[middle].position < position) low = middle + 1;
    else high = middle;
  }
  return waits[low].submissions;
}

function reaches(chain: Chain, position: number, node: CommandNode): boolean {
  if (chain === node.chain) return position < node.position;
  return position <= (node.clock.get(chain) ?? 0) || waitedAt(chain, position) < node.serial;
}

export class CommandOrder implements Observer {
  private readonly nodes = new WeakMap<Command, CommandNode>();
  private readonly incomplete = new Set<number>();
  private submissions = 0;
  private oldestIncomplete = 1;
  private chains: Chain[] = [];
  private chainsAfterSweep = 0;

  get submitted(): number {
    return this.submissions;
  }

  get hasIncomplete(): boolean {
    return this.incomplete.size > 0;
  }

  nodeOf(command: Command): CommandNode {
    return this.nodes.get(command)!;
  }

  precedes(earlier: CommandNode, later: CommandNode): boolean {
    return reaches(earlier.chain, earlier.position, later);
  }

  /** Whether the host has waited for it, or is waiting for it now. */
  isWaitedFor({ chain, position }: CommandNode): boolean {
    return position <= chain.waited;
  }

  /** Whether it happens before the host and every command that has yet to complete. */
  isRetired({ chain, position }: CommandNode): boolean {
    return this.hasRetired(chain, position);
  }

  /** True only if nothing can overlap this running command: no other command, and not the host. */
  isIsolated(node: CommandNode): boolean {
    if (!this.isWaitedFor(node) || this.chains.length > CHAINS_WORTH_SCANNING) return false;
    return this.chains.every(
      (chain) =>
        chain === node.chain ||
        ((chain.completed === 0 || reaches(chain, chain.completed, node)) &&
          (!chain.firstIncomplete || this.precedes(node, chain.firstIncomplete))),
    );
  }

  commandSubmitted(command: Command): void {
    const parents = command.dependencies.map(({ on }) => this.nodeOf(on)).filter((node) => !this.isWaitedFor(node));
    const { chain, clock } = this.placeAfter([...new Set(parents)]);
    const node: CommandNode = { command, serial: ++this.submissions, chain, position: ++chain.length, clock };
    if (chain.lastIncomplete) chain.lastIncomplete.nextIncomplete = node;
    else chain.firstIncomplete = node;
    chain.lastIncomplete = node;
    this.nodes.set(command, node);
    this.incomplete.add(node.serial);
  }

  commandStarted(command: Command): void {
    if (command.action.kind === 'host-accessor') this.hostWaited([command]);
  }

  commandCompleted(command: Command): void {
    const node = this.nodeOf(command);
    const { chain } = node;
    chain.completed = node.position;
    chain.firstIncomplete = node.nextIncomplete;
    if (!node.nextIncomplete) chain.lastIncomplete = undefined;
    node.nextIncomplete = undefined;
    this.incomplete.delete(node.serial);
    while (this.oldestIncomplete <= this.submissions && !this.incomplete.has(this.oldestIncomplete)) {
      this.oldestIncomplete++;
    }
  }

  hostWaiting(commands: readonly Command[]): void {
    this.hostWaited(commands);
  }

  hostWaited(commands: readonly Command[]): void {
    for (const command of commands) {
      const node = this.nodeOf(command);
      if (this.isWaitedFor(node)) continue;
      this.advance(node.chain, node.position);
      for (const [chain, position] of node.clock) this.advance(chain, position);
    }
  }

  private advance(chain: Chain, position: number): void {
    if (position <= chain.waited) return;
    chain.waited = position;
    if (chain.waits.at(-1)?.submissions === this.submissions) chain.waits.pop();
    chain.waits.push({ position, submissions: this.submissions });
  }

  /** Continues a chain whose last command happens before the new one, if there is any. */
  private placeAfter(parents: CommandNode[]): Pick<CommandNode, 'chain' | 'clock'> {
    const canExtend = (chain: Chain, position: number): boolean => chain.waited === 0 && chain.length === position;
    if (parents.length === 1 && canExtend(parents[0].chain, parents[0].position)) return parents[0];
    const clock = new Map<Chain, number>();
    const learn = (position: number, chain: Chain): void => {
      if (position > Math.max(chain.waited, clock.get(chain) ?? 0)) clock.set(chain, position);
    };
    for (const parent of parents) learn(parent.position, parent.chain);
    for (const parent of parents) parent.clock.forEach(learn);
    for (const [chain, position] of clock) {
      if (!canExtend(chain, position)) continue;
      clock.delete(chain);
      return { chain, clock };
    }
    return { chain: this.newChain(), clock };
  }

  private newChain(): Chain {
    // A sweep must be likely to pay for itself.
    const { chains } = this;
    if (
      chains.length >= 2 * this.chainsAfterSweep ||
      (!this.hasIncomplete && this.hasRetired(chains[0], chains[0].length))
    ) {
      this.chains = chains.filter((chain) => !this.hasRetired(chain, chain.length));
      this.chainsAfterSweep = this.chains.length;
    }
    const chain = new Chain();
    this.chains.push(chain);
    return chain;
  }

  private hasRetired(chain: Chain, position: number): boolean {
    return waitedAt(chain, position) < this.oldestIncomplete;
  }
}
