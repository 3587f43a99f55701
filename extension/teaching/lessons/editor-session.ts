import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { LaunchArguments, Place } from '../../../debug-adapter/requests';
import { DEBUG_TYPE } from '../../debuggee';
import { debugFile } from '../../debugging/launch';
import type { LessonSession } from './lesson-player';

/** A lesson's session in VS Code. It is an ordinary one, so the learner has every control and view. */
export class EditorSession implements LessonSession {
  ended = false;
  private readonly token = randomUUID();
  private readonly subscriptions: vscode.Disposable;
  private session?: vscode.DebugSession;
  private onHalt?: (text?: string) => void;

  constructor() {
    this.subscriptions = vscode.Disposable.from(
      vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
        createDebugAdapterTracker: (session) => {
          if (session.configuration.lesson !== this.token) return undefined;
          this.session = session;
          return { onDidSendMessage: ({ event, body }) => event === 'stopped' && this.onHalt?.(body.text) };
        },
      }),
      vscode.debug.onDidTerminateDebugSession((session) => session === this.session && this.finish()),
    );
  }

  async start(launch: LaunchArguments): Promise<this> {
    const program = vscode.Uri.file(launch.program);
    // The source comes first, so that the pictures open beside it and not under it.
    await vscode.window.showTextDocument(program, { viewColumn: vscode.ViewColumn.One, preview: false });
    const halted = this.nextHalt();
    const overrides = { ...launch, lesson: this.token, internalConsoleOptions: 'neverOpen' };
    if (!(await debugFile(program, overrides))) this.finish();
    await halted;
    return this;
  }

  async goTo(place: Place): Promise<string | undefined> {
    const halted = this.nextHalt();
    await this.session?.customRequest('sycl/goTo', place);
    return halted;
  }

  async end(): Promise<void> {
    if (this.session) await vscode.debug.stopDebugging(this.session);
  }

  private nextHalt(): Promise<string | undefined> {
    return new Promise((resolve) => (this.onHalt = resolve));
  }

  private finish(): void {
    this.ended = true;
    this.subscriptions.dispose();
    this.onHalt?.();
  }
}
