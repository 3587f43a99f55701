import { getOrAdd } from '../../../base/maps';
import { referencesIn } from '../../../compiler/abi/closure';
import type { Kernel } from '../../../compiler/kernel/kernel';
import type { Command } from '../../../run/command';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { prints } from '../printing';
import { lineKey } from '../subjects';
import { commandName, findingAt } from '../wording';
import type { CommandNode, CommandOrder } from './command-order';
import type { WaitChecker } from './missing-wait';
import type { WaitLog } from './wait-log';

const SHORT_LIST = 64;

/** A command forgets its details once it is old. */
interface Work {
  readonly node: CommandNode;
  readonly kernel?: Kernel;
  readonly usesBuffers: boolean;
}

function hasEffect({ kernel }: Work): boolean {
  return !kernel?.functionObject || referencesIn(kernel.functionObject.type).length > 0 || prints(kernel);
}

/** Warns of commands that nothing has waited for when the program ends. */
export class UnfinishedWorkChecker implements Observer {
  private work: Work[] = [];
  private limit = SHORT_LIST;

  constructor(
    private readonly run: Pick<Run, 'findings'>,
    private readonly order: CommandOrder,
    private readonly waits: WaitChecker,
    private readonly log: WaitLog,
  ) {}

  commandSubmitted(command: Command): void {
    const { action, requirements } = command;
    const usesBuffers = requirements.length > 0;
    if (action.kind === 'host-accessor' || (action.kind === 'none' && !usesBuffers)) return;
    const kernel = action.kind === 'kernel' ? action.launches[0].kernel : undefined;
    if (this.work.push({ node: this.order.nodeOf(command), kernel, usesBuffers }) > this.limit) this.compact();
  }

  programEnded(): void {
    const { order } = this;
    // SYCL lets the destructor of a buffer with no host memory return at once, but implementations wait in it.
    order.hostWaited(this.work.filter(({ usesBuffers }) => usesBuffers).map(({ node }) => node.command));
    const left = this.work.filter(
      (work) => !order.isWaitedFor(work.node) && !this.waits.hasBlamed(work.node) && hasEffect(work),
    );
    // A wait for the last command is likely to cover the others.
    const last = left.findLast(({ kernel }) => kernel && prints(kernel)) ?? left.at(-1);
    if (!last) return;
    const { command } = last.node;
    const loss =
      last.kernel && prints(last.kernel) ? 'its output may never appear' : 'it may be cut short, or never run';
    this.run.findings.report(`missing-wait at the end ${lineKey(command.submittedAt)}`, () =>
      findingAt('missing-wait', command.submittedAt, {
        severity: 'warning',
        message: `the program ends without a wait for ${commandName(command)}, so ${loss}`,
        related: this.log.notesOn(last.node),
        hint: "A queue's destructor does not wait. Call `wait()` on the queue before the program ends.",
      }),
    );
  }

  /** Of one line's commands in one chain, the last stands for all. */
  private compact(): void {
    const later = new Map<CommandNode['chain'], Set<string>>();
    const isNeeded = ({ node, usesBuffers }: Work): boolean => {
      if (this.order.isWaitedFor(node)) return false;
      const [lines, line] = [
        getOrAdd(later, node.chain, () => new Set()),
        `${usesBuffers} ${lineKey(node.command.submittedAt)}`,
      ];
      return !lines.has(line) && Boolean(lines.add(line));
    };
    this.work = this.work.reverse().filter(isNeeded).reverse();
    this.limit = 2 * this.work.length + SHORT_LIST;
  }
}
