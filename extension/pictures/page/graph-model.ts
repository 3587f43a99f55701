// The task graph as boxes and labelled arrows, with the runtime's own copies among the commands.
import type { CommandNode, ImplicitCopy, TaskGraph } from '../../../debug-adapter/requests';
import { getOrAdd } from '../../../runtime/base/maps';

/** A drawing of more is unreadable, and slow to lay out. */
const MOST_COMMANDS = 48;

export type GraphNode = { readonly key: string } & (
  { readonly command: CommandNode; readonly copy?: undefined } | { readonly copy: string; readonly command?: undefined }
);

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly kind: CommandNode['dependencies'][number]['reason'] | 'copy';
  /** One line for each reason. */
  readonly reasons: string[];
}

export interface GraphModel {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  readonly omitted: number;
}

const DESTINATIONS: Record<ImplicitCopy['to'], string> = {
  host: 'host',
  device: 'device',
  'final-data': 'your memory',
};

export function modelOf(graph: TaskGraph): GraphModel {
  const commands = graph.commands.slice(-MOST_COMMANDS);
  const shown = new Set(commands.map(({ id }) => id));
  const bufferName = (id: number | undefined): string =>
    graph.buffers.find((buffer) => buffer.id === id)?.name ?? 'a buffer';
  const nodes: GraphNode[] = commands.map((command) => ({ key: `command ${command.id}`, command }));
  const edges = new Map<string, GraphEdge>();
  const connect = (from: string, to: string, kind: GraphEdge['kind'], reason?: string): void => {
    const edge = getOrAdd(edges, `${from} ${to}`, (): GraphEdge => ({ from, to, kind, reasons: [] }));
    if (reason && !edge.reasons.includes(reason)) edge.reasons.push(reason);
  };

  for (const { id, dependencies } of commands) {
    for (const { on, reason, buffer } of dependencies.filter(({ on }) => shown.has(on))) {
      const text = { event: 'event', accessor: `accessor: ${bufferName(buffer)}`, 'in-order': 'in-order queue' }[
        reason
      ];
      connect(`command ${on}`, `command ${id}`, reason, text);
    }
  }
  graph.copies.forEach(({ buffer, to, neededBy }, index) => {
    // A copy follows the last command before it that wrote the buffer.
    const writer = commands.findLast(
      ({ id, uses }) => id < (neededBy ?? Infinity) && uses.some((use) => use.buffer === buffer && use.writes),
    );
    if (neededBy === undefined ? !writer : !shown.has(neededBy)) return;
    const key = `copy ${index}`;
    nodes.push({ key, copy: `${bufferName(buffer)} → ${DESTINATIONS[to]}` });
    if (writer) connect(`command ${writer.id}`, key, 'copy');
    if (neededBy !== undefined) connect(key, `command ${neededBy}`, 'copy');
  });
  return {
    nodes,
    edges: [...edges.values()],
    omitted: graph.omittedCommands + graph.commands.length - commands.length,
  };
}
