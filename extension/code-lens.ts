import * as vscode from 'vscode';
import { isExerciseSource } from '../runtime/course/layout';
import { nodePlatform as platform } from '../runtime/platform/node/node-platform';
import { isSyclDocument } from './source-file';
import { entryOffset } from './source-text';

const LENSES = [
  { title: '$(play) Run', command: 'syclscope.run', tooltip: 'Run in a terminal, on the selected device' },
  { title: 'Debug', command: 'syclscope.debug', tooltip: 'Run until a breakpoint or a finding' },
  { title: 'Run on WebGPU', command: 'syclscope.runOnWebGpu', tooltip: 'Run the kernels on the GPU, unchecked' },
  { title: 'Why slow?', command: 'syclscope.profile', tooltip: "Count each line's memory accesses and branches" },
  { title: 'Other devices?', command: 'syclscope.portability', tooltip: 'Try each device model and schedule' },
];

function provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
  // An exercise has lenses of its own.
  if (!isSyclDocument(document) || isExerciseSource(platform, document.uri.fsPath)) return [];
  const offset = entryOffset(document.getText());
  if (offset === undefined) return [];
  const { range } = document.lineAt(document.positionAt(offset));
  return LENSES.map((lens) => new vscode.CodeLens(range, { ...lens, arguments: [document.uri] }));
}

export function registerCodeLens(): vscode.Disposable[] {
  const markEditor = (): void => {
    const inSyclFile = isSyclDocument(vscode.window.activeTextEditor?.document);
    void vscode.commands.executeCommand('setContext', 'syclscope.inSyclFile', inSyclFile);
  };
  markEditor();
  const selector = ['file', 'untitled'].map((scheme) => ({ language: 'cpp', scheme }));
  return [
    vscode.languages.registerCodeLensProvider(selector, { provideCodeLenses }),
    vscode.window.onDidChangeActiveTextEditor(markEditor),
    vscode.workspace.onDidSaveTextDocument(markEditor),
  ];
}
