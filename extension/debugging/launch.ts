// The `sycl` debug type: F5 with or without a launch.json, and the session's progress and findings.
import * as vscode from 'vscode';
import type { CustomEvents, LaunchArguments } from '../../debug-adapter/requests';
import type { SessionListener } from '../../debug-adapter/run-reporter';
import { forgetFallbacks, noteFallback } from '../device-switch';
import { configuredLaunch, launchOf, misreadEntries, withSettings } from '../launch-settings';
import { engine } from '../load-engine';
import { cancelCheck } from '../problems/check-on-save';
import { AttemptProblems, revealProblems } from '../problems/problems-view';
import { ProgressDisplay } from '../running/progress';
import { readerPace } from '../running/reader-pace';
import { chooseSource, visibleSource } from '../source-file';
import { connectGpu } from '../webgpu/connector';
import { trackOutput } from './console-opening';
import { DEBUG_TYPE, onCustomEvent } from '../debuggee';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';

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
    const own = configurationOf(file);
    return { ...own, ...configuration, program: own.program };
  },

  async resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
    const launch = withSettings(configuration as vscode.DebugConfiguration & LaunchArguments, folder);
    await chooseSource(vscode.Uri.file(launch.program));

    const consoleOptions = configuration.internalConsoleOptions
      ? {}
      : { internalConsoleOptions: 'neverOpen', openConsoleOnOutput: true };
    return { stdinFromConsole: true, ...configuration, ...launch, ...consoleOptions };
  },
};

/** VS Code opens the Debug Console when a launch fails, and Problems should end up in front. */
const AFTER_CONSOLE_MS = 400;

const views = new WeakMap<vscode.DebugSession, { problems: AttemptProblems; display: ProgressDisplay }>();

function createDebugAdapterDescriptor(session: vscode.DebugSession): vscode.DebugAdapterDescriptor {
  const launch = session.configuration as vscode.DebugConfiguration & LaunchArguments;
  const problems = new AttemptProblems(launch);
  // VS Code would show the protocol's own progress only after the build, and only in passing.
  const display = new ProgressDisplay(() => void vscode.debug.stopDebugging(session));
  views.set(session, { problems, display });
  cancelCheck(launch.program);
  forgetFallbacks();
  const listener: SessionListener = {
    kernelRan: (record) => display.kernelRan(record),
    progress(step) {
      display.progress(step);
      if (step.kind === 'started') problems.started();
    },
    // The request passes through the window, and its reply waits there behind the output.
    drained: readerPace(() => session.customRequest('threads')),
  };
  const { SyclDebugSession } = engine();
  return new vscode.DebugAdapterInlineImplementation(new SyclDebugSession(platform, { gpu: connectGpu, listener }));
}

/** A tracker hears the last events too, which VS Code may drop as the session closes. */
function trackViews(session: vscode.DebugSession): vscode.DebugAdapterTracker {
  return {
    onDidSendMessage({ event, body }: { event?: string; body: CustomEvents['sycl/report'] }) {
      // Time that the program spends stopped does not make a kernel long.
      if (event === 'sycl/status') views.get(session)?.display.restart();
      if (event === 'sycl/findings') views.get(session)?.problems.found(body.findings);
      if (event !== 'sycl/report') return;
      views.get(session)?.problems.ended(body);
      if (!body.coverage && body.findings.length > 0) setTimeout(revealProblems, AFTER_CONSOLE_MS);
    },
    onWillStopSession: () => views.get(session)?.display.close(),
  };
}

export function registerLaunch(): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, configurationProvider),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, { createDebugAdapterDescriptor }),
    ...[trackViews, trackOutput].map((createDebugAdapterTracker) =>
      vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, { createDebugAdapterTracker }),
    ),
    onCustomEvent('sycl/kernelRan', noteFallback),
  ];
}
