// The `sycl` debug type: F5 with or without a launch.json, and the session's findings in Problems.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import type { LaunchArguments } from '../../debug-adapter/requests';
import { forgetFallbacks, noteFallback } from '../device-switch';
import { configuredLaunch, launchOf, misreadEntries, withSettings } from '../launch-settings';
import { engine } from '../load-engine';
import { revealProblems, showFindings } from '../problems';
import { cancelCheck } from '../running/check-on-save';
import { chooseSource, visibleSource } from '../source-file';
import { connectGpu } from '../webgpu/connector';
import { DEBUG_TYPE, onCustomEvent } from './debuggee';
import { progressOf, trackProgress } from './session-progress';

type Overrides = Partial<LaunchArguments> & Partial<vscode.DebugConfiguration>;

function configurationOf(file: vscode.Uri, overrides?: Overrides): vscode.DebugConfiguration {
  const name = vscode.workspace.asRelativePath(file, false);
  return { name, ...launchOf(file, overrides), type: DEBUG_TYPE, request: 'launch' };
}

/** Debugs a file, or the one in view. The result says whether the session started. */
export async function debugFile(given?: vscode.Uri, overrides?: Overrides): Promise<boolean> {
  const file = await chooseSource(given);
  return vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(file), configurationOf(file, overrides));
}

/** The entry that F5 means, where VS Code has passed on none or a garbled one because of the file's encoding. */
function entryAsWritten(folder: vscode.WorkspaceFolder, given: vscode.DebugConfiguration): object | undefined {
  if (given.program && !JSON.stringify(given).includes('\ufffd')) return undefined;
  const entries = misreadEntries(folder);
  const asciiOf = (name: unknown): string => String(name).replace(/[^ -~]/g, '');
  if (given.program) return entries?.find(({ name }) => asciiOf(name) === asciiOf(given.name));
  const source = visibleSource()?.uri;
  return entries && ((source && configuredLaunch(source)) ?? entries[0]);
}

const configurationProvider: vscode.DebugConfigurationProvider = {
  async resolveDebugConfiguration(folder, given) {
    const configuration = { ...given, ...(folder && entryAsWritten(folder, given)) };
    if (configuration.program) return configuration;
    const file = await chooseSource();
    return { ...configurationOf(file), ...configuration, program: file.fsPath };
  },

  async resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
    const launch = withSettings(configuration as vscode.DebugConfiguration & LaunchArguments, folder);
    await chooseSource(vscode.Uri.file(launch.program));

    // The Debug Console waits for something to show, which leaves the pictures the window's whole height.
    const consoleOptions = configuration.internalConsoleOptions
      ? {}
      : { internalConsoleOptions: 'neverOpen', openConsoleOnOutput: true };
    return { stdinFromConsole: true, ...configuration, ...launch, ...consoleOptions };
  },
};

function openConsoleOnOutput({ configuration }: vscode.DebugSession): vscode.DebugAdapterTracker {
  let waiting: boolean = configuration.openConsoleOnOutput ?? false;
  return {
    onDidSendMessage({ event, body }: DebugProtocol.Event) {
      if (!waiting || event !== 'output' || !['stdout', 'console'].includes(body.category)) return;
      waiting = false;
      void vscode.commands.executeCommand('workbench.panel.repl.view.focus', { preserveFocus: true });
    },
  };
}

export function registerLaunch(): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, configurationProvider),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor(session) {
        cancelCheck();
        forgetFallbacks();
        showFindings(session.configuration.program, []);
        const { SyclDebugSession } = engine();
        const adapter = new SyclDebugSession({ gpu: connectGpu, progressListener: progressOf(session).listener });
        return new vscode.DebugAdapterInlineImplementation(adapter);
      },
    }),
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, { createDebugAdapterTracker: openConsoleOnOutput }),
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, { createDebugAdapterTracker: trackProgress }),
    onCustomEvent('sycl/kernelRan', noteFallback),
    onCustomEvent('sycl/findings', ({ findings }, session) => {
      showFindings(session.configuration.program, findings);
      const refused = findings.some(
        ({ code, severity }) => severity === 'error' && (code === 'compile-error' || code === 'kernel-restriction'),
      );
      if (refused) revealProblems();
    }),
  ];
}
