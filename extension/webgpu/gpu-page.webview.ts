// The page that lends its WebGPU to a run.
import { serveRequests } from '../../runtime/platform/gpu/executor';
import type { GpuReply, GpuRequest } from '../../runtime/platform/gpu/protocol';
import { connectToEditor } from '../webview/editor-api';

const status = document.body.appendChild(document.createElement('p'));
status.textContent = 'Looking for a WebGPU adapter…';

const serve = serveRequests(navigator.gpu, performance, (reply) => {
  if (reply.kind === 'opened') {
    status.textContent = `Kernels are running on ${reply.adapter.name}. This tab closes when the program ends; closing it sooner stops the program.`;
  }
  editor.postMessage(reply);
});
const editor = connectToEditor<GpuReply, GpuRequest>(serve);
serve({ kind: 'open' });
