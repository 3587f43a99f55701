// The task graph, and where each buffer's data lives.
import type { BufferNode } from '../../../debug-adapter/requests';
import { counted } from '../../../runtime/base/count-text';
import { html } from '../../webview/dom';
import type { ProgramState } from '../messages';
import type { DebuggerLine } from './debugger-line';
import { stateBadge } from './glyphs';
import { COMMAND_STATES, GraphDrawing } from './graph-drawing';
import { modelOf } from './graph-model';
import { type Picture, redraw } from './section';

const MOST_BUFFERS = 24;
const HOMES: Record<BufferNode['current'], string> = {
  nowhere: 'nowhere yet',
  host: 'on the host',
  device: 'on the device',
  both: 'on the host and the device',
};

export class GraphPicture implements Picture {
  private readonly drawing = html('div', { class: 'graph' });
  private readonly notes = html('div');
  readonly element = html('div', {}, this.drawing, this.notes);
  private drawn = '';

  constructor(private readonly line: DebuggerLine) {}

  async draw({ status, finalGraph }: ProgramState): Promise<string | void> {
    const graph = status ? await this.line.ask('sycl/taskGraph', {}) : finalGraph;
    if (!graph) return 'Debug a program to see its commands, and what each one waits for.';
    if (graph.commands.length + graph.buffers.length === 0) return 'The program has submitted no command.';
    // Most steps leave the graph as it was.
    const drawn = JSON.stringify([graph, !status]);
    if (drawn === this.drawn) return;
    this.drawn = drawn;

    const model = modelOf(graph);
    const drawing = new GraphDrawing(model, ({ submittedAt }) =>
      this.line.openSource(submittedAt.file, submittedAt.line),
    );
    redraw(this.drawing, model.nodes.length > 0 && drawing.draw());
    const keys = Object.values(COMMAND_STATES).map(({ look, name }) =>
      html('span', { class: 'key' }, stateBadge(look), name),
    );
    const omitted = model.omitted > 0 && `${counted(model.omitted, 'earlier command')} not shown`;
    const heading = html('tr', {}, ...['Buffer', 'Size', 'Its data is', 'Made at'].map((name) => html('th', {}, name)));
    const rows = graph.buffers.slice(-MOST_BUFFERS).map((buffer) => this.row(buffer));
    redraw(
      this.notes,
      html('div', { class: 'legend' }, !status && 'When the program ended:', ...keys, omitted),
      rows.length > 0 && html('table', { class: 'buffers' }, heading, ...rows),
    );
  }

  private row({ id, name, size, current, destroyed, inUse, createdAt }: BufferNode): HTMLElement {
    const gone = destroyed && !inUse;
    const home = HOMES[current] + (destroyed ? ', until its commands are done' : '');
    return html(
      'tr',
      { class: gone ? 'muted' : undefined },
      html('td', { class: 'code' }, name),
      html('td', {}, counted(size, 'byte')),
      html('td', {}, gone ? 'gone: the buffer is destroyed' : home),
      html('td', {}, this.line.lineLink(createdAt.file, createdAt.line, `buffer ${id}`)),
    );
  }
}
