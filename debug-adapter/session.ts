import { DebugSession } from '@vscode/debugadapter';
import type { GpuConnector } from '../runtime/webgpu/protocol';

export interface SessionOptions {
  readonly gpu?: GpuConnector;
  /** Folders in which every program may open files. */
  readonly allow?: readonly string[];
}

/** One debug session. Give it to VS Code as an inline adapter, or call `start` with a pair of streams. */
export class SyclDebugSession extends DebugSession {
  constructor(readonly options: SessionOptions = {}) {
    super();
  }
}
