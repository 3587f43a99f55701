// The `sycl` debug type: F5 with or without a launch.json, and the session's findings in Problems.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import type { LaunchArguments } from '../../debug-adapter/requests';

import { forgetFallbacks, noteFallback } from '../device-switch';
import { launchOf, withSettings } from '../launch-settings';
import { revealProblems, showFindings } from '../problems';
import { cancelCheck } from '../running/check-on-save';
import { connectGpu } from '../running/runs';
import { chooseSource } from '../source-file';
import { DEBUG_TYPE, onCustomEvent } from './debuggee';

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

const configurationProvider: vscode.DebugConfigurationProvider = {
  async resolveDebugConfiguration(_folder, configuration) {
    if (configuration.program) return configuration;
    const file = await chooseSource();
    return { ...configurationOf(file), ...configuration, program: file.fsPath };
  },

  async resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
    const launch = withSettings(configuration as vscode.DebugConfiguration & LaunchArguments, folder);
    await chooseSource(vscode.Uri.file(launch.program));

    // The Debug Console waits for the program's output, which leaves the pictures the window's whole height.
    const consoleOptions = configuration.internalConsoleOptions
      ? {}
      : { internalConsoleOptions: 'neverOpen', openConsoleOnOutput: true };
    return { ...configuration, ...launch, ...consoleOptions };
  },
};

function openConsoleOnOutput({ configuration }: vscode.DebugSession): vscode.DebugAdapterTracker {
  let waiting: boolean = configuration.openConsoleOnOutput ?? false;
  return {
    onDidSendMessage({ event, body }: DebugProtocol.Event) {
      if (!waiting || event !== 'output' || body.category !== 'stdout') return;
      waiting = false;
      void vscode.commands.executeCommand('workbench.panel.repl.view.focus', { preserveFocus: true });
    },
  };
}

export function registerLaunch(): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, configurationProvider),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      async createDebugAdapterDescriptor({ configuration }) {
        cancelCheck();
        forgetFallbacks();
        showFindings(configuration.program, []);

        const { SyclDebugSession } = await import('../../debug-adapter/session');
        return new vscode.DebugAdapterInlineImplementation(new SyclDebugSession({ gpu: connectGpu }));
      },
    }),
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, { createDebugAdapterTracker: openConsoleOnOutput }),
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
