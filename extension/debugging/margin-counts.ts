// How many work-items of the focused group stand on each line, at the line's left edge.
import * as vscode from 'vscode';
import type { Party } from '../../debug-adapter/requests';
import { counted } from '../../runtime/base/count-text';
import type { Debuggee } from '../debuggee';

const BADGES = {
  paused: { symbol: '▸', color: 'charts.blue', doing: 'about to run this line' },
  'at-barrier': { symbol: '‖', color: 'editorWarning.foreground', doing: 'waiting at this barrier' },
};

/** The badge lies on the line's indentation where that is wide enough, so the code does not move. */
function badge(document: vscode.TextDocument, { state, line = 0, globalIds }: Party): vscode.DecorationOptions[] {
  if ((state !== 'paused' && state !== 'at-barrier') || line < 1 || line > document.lineCount) return [];
  const { symbol, color, doing } = BADGES[state];
  const contentText = `${symbol}${globalIds.length}`;
  const width = contentText.length + 1;
  const { range, firstNonWhitespaceCharacterIndex: indent } = document.lineAt(line - 1);
  const before: vscode.ThemableDecorationAttachmentRenderOptions = {
    contentText,
    width: `${width}ch`,
    margin: `0 ${Math.max(-width, 1 - indent)}ch 0 0`,
    color: new vscode.ThemeColor('editor.background'),
    backgroundColor: new vscode.ThemeColor(color),
  };
  const hoverMessage = `${counted(globalIds.length, 'work-item')} of the group: ${doing}`;
  return [{ range: range.with({ end: range.start }), hoverMessage, renderOptions: { before } }];
}

export function registerMarginCounts(debuggee: Debuggee): vscode.Disposable[] {
  // The API has no field for a badge's shape, but passes this one on as CSS.
  const textDecoration = 'none; border-radius: 4px; text-align: center; position: relative; z-index: 1';
  const decoration = vscode.window.createTextEditorDecorationType({ before: { fontWeight: 'bold', textDecoration } });
  let parties: readonly Party[] = [];

  const draw = (): void => {
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      const here = parties.filter(({ file }) => file && vscode.Uri.file(file).fsPath === document.uri.fsPath);
      editor.setDecorations(
        decoration,
        here.flatMap((party) => badge(document, party)),
      );
    }
  };

  const refresh = async (): Promise<void> => {
    const { status } = debuggee;
    // The request fails if the program has moved on, and then a newer status is on its way.
    const barriers = status?.launch && (await debuggee.request('sycl/barriers', {}).catch(() => undefined));
    if (debuggee.status !== status) return;
    parties = barriers?.parties ?? [];
    draw();
  };

  return [decoration, debuggee.onDidChange(refresh), vscode.window.onDidChangeVisibleTextEditors(draw)];
}
