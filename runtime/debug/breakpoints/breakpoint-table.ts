import { getOrAdd } from '../../base/maps';
import type { Kernel } from '../../compiler/kernel/kernel';
import type { Run } from '../../run/run';
import type { Statement } from '../../compiler/llvm/stack-frame';
import { Refusal } from '../refusal';
import { Breakpoint, type BreakpointRequest, type Trigger, type WatchedBytes } from './breakpoint';

export interface LineRequest extends BreakpointRequest {
  readonly line: number;
  readonly column?: number;
}

export interface FunctionRequest extends BreakpointRequest {
  readonly name: string;
}

export interface DataRequest extends BreakpointRequest {
  readonly bytes: WatchedBytes;
  readonly access: 'read' | 'write' | 'readWrite';
}

/** Where a breakpoint ended up, or why it has no place. */
export interface Binding {
  readonly id: number;
  readonly problem?: string;
  readonly file?: string;
  readonly line?: number;
}

/** The statements of one line that has code. */
export interface CodeLine {
  readonly file: string;
  readonly line: number;
  readonly host: readonly Statement[];
  readonly kernel: readonly Statement[];
}

type Placed = { readonly trigger: Trigger } & Pick<Binding, 'file' | 'line'>;

/** Whether `name`, which may leave out namespaces and template arguments, stands for `full`. */
function isNamed(full: string | undefined, name: string): boolean {
  return [full, full?.replace(/<.*>$/, '')].some((each) => each !== undefined && `::${each}`.endsWith(`::${name}`));
}

/** The user's breakpoints, bound to the program's statements. */
export class BreakpointTable {
  private readonly sets = new Map<string, Breakpoint[]>();
  private readonly byStatement = [new Map<Statement, Breakpoint[]>(), new Map<Statement, Breakpoint[]>()];
  /** Replaced by another array at each change. */
  all: readonly Breakpoint[] = [];

  constructor(
    private readonly run: Pick<Run, 'host' | 'kernels'>,
    private readonly onChange: () => void,
    private readonly keyOf: (file: string) => string,
  ) {}

  /** The first line that has code, at or after `line`. With `kernelsOnly`, host code counts only if no kernel follows. */
  codeLine(file: string, line: number, kernelsOnly = false): CodeLine {
    const statements = [this.run.host.statements, this.run.kernels.all.flatMap((kernel) => kernel.statements())];
    const key = this.keyOf(file);
    const own = [...new Set(statements.flat().map((each) => each.file))].find((each) => this.keyOf(each) === key);
    if (!own) throw new Refusal('The program has no code from this file.');
    const later = statements.map((list) =>
      list.filter((each) => (each.first || each.counters) && each.file === own && each.line >= line),
    );
    const candidates = kernelsOnly && later[1].length > 0 ? later[1] : later.flat();
    const found = candidates.reduce((least, each) => Math.min(least, each.line), Infinity);
    if (found === Infinity) throw new Refusal('There is no code on this line or after it.');
    const [host, kernel] = later.map((list) => list.filter((each) => each.line === found));
    return { file: own, line: found, host, kernel };
  }

  setLines(file: string, requests: readonly LineRequest[]): Binding[] {
    return this.replace(`file ${this.keyOf(file)}`, 'breakpoint', requests, (request) =>
      this.placeOnLine(file, request),
    );
  }

  setFunctions(requests: readonly FunctionRequest[]): Binding[] {
    return this.replace('functions', 'function breakpoint', requests, ({ name }) => this.placeByName(name.trim()));
  }

  setData(requests: readonly DataRequest[]): Binding[] {
    return this.replace('data', 'data breakpoint', requests, ({ bytes, access }) => ({
      trigger: { kind: 'data', ...bytes, reads: access !== 'write', writes: access !== 'read' },
    }));
  }

  at(statement: Statement, inKernel: boolean): readonly Breakpoint[] {
    return getOrAdd(this.byStatement[Number(inKernel)], statement, () =>
      this.all.filter(({ trigger }) => trigger.kind === 'statements' && trigger.matches(statement, inKernel)),
    );
  }

  /** The breakpoints on the kernel's name or on its statements. */
  of(kernel: Kernel): Breakpoint[] {
    return this.all.filter(({ trigger }) =>
      trigger.kind === 'kernels'
        ? trigger.kernels.includes(kernel)
        : trigger.kind === 'statements' && kernel.statements().some((each) => trigger.matches(each, true)),
    );
  }

  /**
   * A line that both submits a kernel and holds its body stops in the kernel only, unless a column says otherwise.
   * A function that both sides call has its statements in the same columns, and stops on both.
   * A `for` line stops as its loop starts or, if the breakpoint asks about the counter, at each test of that.
   * One that asks about `$global_id` or the like moves on to a kernel's line.
   */
  private placeOnLine(path: string, request: LineRequest): Placed {
    const words = `${request.condition ?? ''} ${request.logMessage?.match(/\{.*\}/) ?? ''}`.split(/[^\p{L}\p{N}_.$]+/u);
    const needsWorkItem = words.some((word) => word.startsWith('$'));
    const { file, line, host, kernel } = this.codeLine(path, request.line, needsWorkItem);
    const kernelColumns = kernel.map(({ column }) => column);
    const hostOnly = host.filter(({ column }) => !kernelColumns.includes(column));
    const { column } = request;
    const distance = (statements: readonly Statement[]): number =>
      Math.min(...statements.map((each) => Math.abs(each.column - column!)));
    const nearerToHost = column !== undefined && line === request.line && distance(hostOnly) < distance(kernel);
    const inKernels = kernel.length > 0 && !nearerToHost;
    const counts = (each: Statement): boolean => each.counters?.some((name) => words.includes(name)) ?? false;
    const eachRound = [...host, ...kernel].some(counts);
    const matches = (statement: Statement, inKernel: boolean): boolean =>
      (eachRound ? counts(statement) : statement.first) &&
      statement.line === line &&
      statement.file === file &&
      (inKernel ? inKernels : inKernels === kernelColumns.includes(statement.column));
    return { file, line, trigger: { kind: 'statements', matches } };
  }

  private placeByName(name: string): Placed {
    const { host, kernels } = this.run;
    const named = kernels.all.filter((kernel) => kernel.location && isNamed(kernel.name, name));
    if (named.length > 0) return { ...named[0].location, trigger: { kind: 'kernels', kernels: named } };
    const matches = (statement: Statement): boolean => isNamed(statement.entryOf, name);
    const entry = [...host.statements, ...kernels.all.flatMap((kernel) => kernel.statements())].find(matches);
    if (entry) return { file: entry.file, line: entry.line, trigger: { kind: 'statements', matches } };
    const names = new Set(kernels.all.flatMap((kernel) => (kernel.location ? [kernel.name] : [])));
    const known = names.size > 0 ? ` Its kernels are ${[...names].join(', ')}.` : '';
    throw new Refusal(`The program has no kernel or function named ${name}.${known}`);
  }

  private replace<Request extends BreakpointRequest>(
    set: string,
    reason: Breakpoint['reason'],
    requests: readonly Request[],
    place: (request: Request) => Placed,
  ): Binding[] {
    const before = this.sets.get(set) ?? [];
    const breakpoints: Breakpoint[] = [];
    const bindings = requests.map((request): Binding => {
      try {
        const { trigger, file, line } = place(request);
        // One that has not changed keeps its hits.
        const same = before.find((each) => each.request.id === request.id);
        breakpoints.push(same ?? new Breakpoint(request, reason, trigger));
        return { id: request.id, file, line };
      } catch (error) {
        if (error instanceof Refusal) return { id: request.id, problem: error.message };
        throw error;
      }
    });
    this.sets.set(set, breakpoints);
    this.all = [...this.sets.values()].flat();
    for (const known of this.byStatement) known.clear();
    this.onChange();
    return bindings;
  }
}
