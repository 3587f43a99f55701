import * as vscode from 'vscode';
import type { PortabilityRow } from '../../runtime/session/portability/table';
import { withoutLinks } from '../commands';
import { debugFile } from '../debugging/launch';
import { runFile } from '../running/run-file';
import { chooseSource } from '../source-file';
import { SidePanel } from '../teaching/side-panel';

export interface PortabilityContent {
  readonly program: string;
  readonly rows: readonly PortabilityRow[];
}

export interface RowRequest {
  readonly kind: 'show-line' | 'debug';
  readonly row: number;
}

let shown: { readonly file: vscode.Uri; readonly rows: readonly PortabilityRow[] } | undefined;

/** Where no finding will stop the program at the line, a breakpoint does, for as long as the session lasts. */
async function debugFailure(
  file: vscode.Uri,
  { model, failure }: PortabilityRow,
  place: vscode.Location,
): Promise<void> {
  const isThere = (each: vscode.Breakpoint): boolean =>
    each instanceof vscode.SourceBreakpoint &&
    each.location.uri.fsPath === place.uri.fsPath &&
    each.location.range.start.line === place.range.start.line;
  const added =
    failure!.stopsThere || vscode.debug.breakpoints.some(isThere) ? [] : [new vscode.SourceBreakpoint(place)];
  const name = `${vscode.workspace.asRelativePath(file, false)} (${model}, ${failure!.schedule})`;
  const ended = vscode.debug.onDidTerminateDebugSession((session) => session.name === name && tidy());
  const tidy = (): void => {
    ended.dispose();
    vscode.debug.removeBreakpoints(added);
  };
  vscode.debug.addBreakpoints(added);
  let started = false;
  try {
    started = await debugFile(file, { name, like: model, schedule: failure!.schedule, device: 'cpu', profile: false });
  } finally {
    if (!started) tidy();
  }
}

async function serve({ kind, row: index }: RowRequest): Promise<void> {
  const row = shown?.rows[index];
  if (!shown || !row?.failure) return;
  const place = new vscode.Location(vscode.Uri.file(row.failure.file), new vscode.Position(row.failure.line - 1, 0));
  await vscode.window.showTextDocument(place.uri, { viewColumn: vscode.ViewColumn.One, selection: place.range });
  if (kind === 'debug') await debugFailure(shown.file, row, place);
}

const panel = new SidePanel<PortabilityContent, RowRequest>('portability', (request) => {
  serve(request).catch((error: Error) => vscode.window.showErrorMessage(withoutLinks(error.message)));
});

/** Runs a file under each device model and schedule, and shows the table of verdicts. */
export async function showPortability(given?: vscode.Uri): Promise<void> {
  const file = await chooseSource(given);
  const everywhere = { device: 'cpu', profile: false, like: undefined, schedule: undefined } as const;
  const { portability: rows } = await runFile(file, everywhere, { portability: true });
  // A program that does not build has its errors in the terminal and in Problems.
  if (!rows) return panel.close();
  shown = { file, rows };
  panel.show('Other Devices', { program: vscode.workspace.asRelativePath(file), rows });
}
