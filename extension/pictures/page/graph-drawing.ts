import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre';
import type { CommandNode, WorkItemState } from '../../../debug-adapter/requests';
import { svg } from '../../webview/dom';
import { GLYPHS } from './glyphs';
import type { GraphEdge, GraphModel, GraphNode } from './graph-model';
import { DEVICES } from '../../../runtime/run/devices';

/** A command's state borrows the colour and shape of the work-item state that is most like it. */
export const COMMAND_STATES: Record<CommandNode['state'], { look: WorkItemState; name: string }> = {
  submitted: { look: 'not-started', name: 'not yet run' },
  running: { look: 'paused', name: 'running' },
  complete: { look: 'finished', name: 'complete' },
};

const LONGEST_TEXT = 30;
const LINE_HEIGHT = 13;
const ruler = document.createElement('canvas').getContext('2d')!;

const shortened = (text: string): string => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text);

function widthOf(text: string, font: string): number {
  ruler.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

function subtitle({ kind, label, queue, device, submittedAt }: CommandNode, manyQueues: boolean): string {
  const parts = [
    kind === 'kernel' && label !== kind && !device && 'kernel',
    device && `on ${DEVICES[device].place}`,
    manyQueues && queue !== undefined && `queue ${queue}`,
  ];
  return [...parts.filter(Boolean), `line ${submittedAt.line}`].join(' · ');
}

/** A smooth line through the layout's points. */
function curve(points: readonly Point[]): string {
  const bends = points.slice(1, -1).map(({ x, y }, at) => {
    const next = points[at + 2];
    return `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
  });
  const [first, last] = [points[0], points[points.length - 1]];
  return `M${first.x},${first.y} L${(first.x + points[1].x) / 2},${(first.y + points[1].y) / 2} ${bends.join(' ')} L${last.x},${last.y}`;
}

function drawEdge({ kind, reasons }: GraphEdge, { points = [], x = 0, y = 0 }: EdgeLabel): SVGElement {
  const top = y - ((reasons.length - 1) * LINE_HEIGHT) / 2;
  return svg(
    'g',
    { class: `edge ${kind}` },
    svg('path', { d: curve(points), 'marker-end': 'url(#arrow)' }),
    ...reasons.map((reason, line) => svg('text', { x, y: top + line * LINE_HEIGHT }, shortened(reason))),
  );
}

export class GraphDrawing {
  private readonly manyQueues: boolean;

  constructor(
    private readonly model: GraphModel,
    private readonly choose: (command: CommandNode) => void,
  ) {
    this.manyQueues = new Set(model.nodes.flatMap(({ command }) => command?.queue ?? [])).size > 1;
  }

  draw(): SVGElement {
    const { nodes, edges } = this.model;
    const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
    graph.setGraph({ ranksep: 30, nodesep: 16, edgesep: 14, marginx: 4, marginy: 4 });
    for (const node of nodes) graph.setNode(node.key, this.sizeOf(node));
    for (const { from, to, reasons } of edges) {
      const width = Math.max(0, ...reasons.map((reason) => widthOf(shortened(reason), '11px')));
      graph.setEdge(from, to, { width, height: reasons.length * LINE_HEIGHT, labelpos: 'c' });
    }
    layout(graph);

    const { width = 0, height = 0 } = graph.graph();
    const arrow = {
      id: 'arrow',
      viewBox: '0 0 8 8',
      refX: 7.5,
      refY: 4,
      markerWidth: 6,
      markerHeight: 6,
      orient: 'auto',
    };
    return svg(
      'svg',
      { width, height, viewBox: `0 0 ${width} ${height}`, role: 'group', 'aria-label': 'Task graph' },
      svg('marker', arrow, svg('path', { d: 'M0 0l8 4l-8 4z' })),
      ...edges.map((edge) => drawEdge(edge, graph.edge(edge.from, edge.to))),
      ...nodes.map((node) => this.drawNode(node, graph.node(node.key))),
    );
  }

  private sizeOf({ command, copy }: GraphNode): NodeLabel {
    if (!command) return { width: widthOf(shortened(`copy ${copy}`), '11px') + 20, height: 22 };
    const text = Math.max(
      widthOf(shortened(command.label), 'bold 12px'),
      widthOf(subtitle(command, this.manyQueues), '11px'),
    );
    return { width: text + 46, height: 42 };
  }

  private drawNode({ key, command, copy }: GraphNode, { x = 0, y = 0, width, height }: NodeLabel): SVGElement {
    const transform = `translate(${x - width / 2} ${y - height / 2})`;
    if (!command) {
      const text = svg('text', { x: width / 2, y: height / 2 }, shortened(`copy ${copy}`));
      const title = svg('title', {}, `The runtime copies ${copy}`);
      return svg('g', { class: 'copy-node', transform }, title, svg('rect', { width, height, rx: height / 2 }), text);
    }
    const { look } = COMMAND_STATES[command.state];
    const node = svg(
      'g',
      { class: `command ${look}`, transform, tabindex: 0, role: 'link', 'data-key': key },
      svg('title', {}, this.describe(key, command)),
      svg('rect', { class: 'box', width, height, rx: 6 }),
      svg('rect', { class: 'state', x: 9, y: 12, width: 18, height: 18, rx: 4 }),
      svg('path', { d: GLYPHS[look], transform: 'translate(10 13)' }),
      svg('text', { class: 'title', x: 35, y: 14 }, shortened(command.label)),
      svg('text', { x: 35, y: 29 }, subtitle(command, this.manyQueues)),
    );
    node.addEventListener('click', () => this.choose(command));
    node.addEventListener('keydown', (event) => event.key === 'Enter' && this.choose(command));
    return node;
  }

  /** All that the drawing says about a command, for a tooltip and a screen reader. */
  private describe(key: string, command: CommandNode): string {
    const { nodes, edges } = this.model;
    const after = edges
      .filter(({ to }) => to === key)
      .map(({ from, reasons }) => {
        const source = nodes.find((node) => node.key === from);
        return source?.command
          ? `After ${source.command.label} (${reasons.join(', ')}).`
          : `After the copy ${source?.copy}.`;
      });
    return [
      `${command.label}, from line ${command.submittedAt.line}: ${COMMAND_STATES[command.state].name}${command.device ? ` on ${DEVICES[command.device].place}` : ''}.`,
      ...after,
    ].join('\n');
  }
}
