import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { DEBUG_TYPE } from '../debuggee';
import { inlineOperands } from './inline-operands';

/** These scopes describe the work-item; their rows are no variables of the source. */
const NOT_VARIABLES = ['Work-item', 'Barrier'];
const LONGEST_VALUE = 40;

async function variablesInScope(session: vscode.DebugSession, frameId: number): Promise<DebugProtocol.Variable[]> {
  const { scopes }: DebugProtocol.ScopesResponse['body'] = await session.customRequest('scopes', { frameId });
  const replies: DebugProtocol.VariablesResponse['body'][] = await Promise.all(
    scopes
      .filter(({ name, expensive }) => !expensive && !NOT_VARIABLES.includes(name))
      .map(({ variablesReference }) => session.customRequest('variables', { variablesReference })),
  );
  return replies.flatMap(({ variables }) => variables);
}

async function provideInlineValues(
  document: vscode.TextDocument,
  _viewport: vscode.Range,
  { frameId, stoppedLocation }: vscode.InlineValueContext,
): Promise<vscode.InlineValue[] | undefined> {
  const session = vscode.debug.activeDebugSession;
  if (session?.type !== DEBUG_TYPE) return undefined;
  // The requests fail if the program has moved on, and then VS Code asks again.
  const variables = await variablesInScope(session, frameId).catch(() => []);
  const isShort = ({ value, indexedVariables }: DebugProtocol.Variable): boolean =>
    value.length <= LONGEST_VALUE && !indexedVariables;
  const scalars = new Map(variables.filter(isShort).map(({ name, value }) => [name, value]));
  const arrays = new Set(variables.map(({ name }) => name));
  const upToStop = new vscode.Range(new vscode.Position(0, 0), document.lineAt(stoppedLocation.start.line).range.end);
  return inlineOperands(document.getText(upToStop), new Set(scalars.keys()), arrays).map(({ line, expression }) => {
    const { range } = document.lineAt(line);
    return scalars.has(expression)
      ? new vscode.InlineValueText(range, `${expression} = ${scalars.get(expression)}`)
      : new vscode.InlineValueEvaluatableExpression(range, expression);
  });
}

/** The provider exists only during a SYCL session, since it would switch off other C++ debuggers' inline values. */
export function registerInlineValues(): vscode.Disposable[] {
  let provider: vscode.Disposable | undefined;
  const follow = (session?: vscode.DebugSession): void => {
    provider?.dispose();
    const ours = session?.type === DEBUG_TYPE;
    provider = ours ? vscode.languages.registerInlineValuesProvider('cpp', { provideInlineValues }) : undefined;
  };
  return [vscode.debug.onDidChangeActiveDebugSession(follow), { dispose: follow }];
}
