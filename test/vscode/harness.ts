// One real VS Code, with the real VSIX installed, that the tests of a mocha process share until one of them fails.
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { cacheFolder } from '../../scripts/cache-folder.mjs';
import { codeServerLacks, installCodeServer, startCodeServer } from '../../scripts/code-server.mjs';
import { root } from '../../scripts/npm.mjs';
import { packVsix, THIS_TARGET } from '../../scripts/vsix.mjs';
import { skipWithout } from '../support/machine';
import { launchBrowser, PAGE_PRELUDE } from './browser';
import { ErrorWatch } from './error-watch';
import { lockMachine } from './machine-lock';
import { KEYBINDINGS, Workbench } from './workbench';

const SETTINGS = {
  'chat.disableAIFeatures': true,
  'debug.toolBarLocation': 'docked',
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'extensions.ignoreRecommendations': true,
  'files.simpleDialog.enable': true,
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'security.workspace.trust.startupPrompt': 'never',
  'terminal.integrated.gpuAcceleration': 'off',
  'window.autoDetectColorScheme': true,
  'workbench.reduceMotion': 'on',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

const cleanUps: (() => unknown)[] = [];
let shared: Promise<Workbench> | undefined;
let serverLog = () => '';

async function closeVsCode() {
  shared = undefined;
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
}

after(closeVsCode);

async function start(test: Mocha.Context, restricted: boolean): Promise<Workbench> {
  const lack = codeServerLacks();
  if (lack) skipWithout(test, lack);
  const browser = await launchBrowser(test);
  // An open browser would keep the test run alive after a failed start.
  cleanUps.push(() => browser.close());
  cleanUps.push(await lockMachine(path.join(cacheFolder, 'vscode.lock')));
  installCodeServer();

  const scratch = mkdtempSync(path.join(os.tmpdir(), 'syclscope-vscode-'));
  cleanUps.push(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  const workspace = path.join(scratch, 'samples');
  cpSync(path.join(root, 'samples'), workspace, { recursive: true });
  const profile = path.join(scratch, 'profile');
  mkdirSync(path.join(profile, 'User'), { recursive: true });
  writeFileSync(path.join(profile, 'User', 'keybindings.json'), JSON.stringify(KEYBINDINGS));

  const vsix = packVsix(THIS_TARGET, scratch);
  const flags = restricted ? [] : ['--disable-workspace-trust'];
  const server = await startCodeServer({ vsix, profile, settings: SETTINGS, flags });
  cleanUps.push(server.stop, () => browser.close());
  serverLog = server.log;

  const context = await browser.newContext({ viewport: { width: 1600, height: 1000 }, colorScheme: 'dark' });
  context.setDefaultTimeout(90_000);
  await context.addInitScript(PAGE_PRELUDE);
  const errors = await ErrorWatch.attach(context, profile);
  await context.request.post(`${server.url}/login`, { form: { password: server.password } });
  const page = await context.newPage();
  await page.goto(`${server.url}/?folder=${encodeURIComponent(workspace)}`);
  await page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
  const workbench = new Workbench(page, workspace, profile, errors);
  // Until the extension has loaded, F9 sets no breakpoint in C++.
  await workbench.open('vector-add.cpp');
  await workbench.statusItem(restricted ? 'Restricted Mode' : 'SYCL: CPU').waitFor();
  return workbench;
}

/**
 * Call this in a `describe`. Each of its tests then gets the shared window with nothing open. One that fails leaves a
 * screenshot, and the next gets a new VS Code. The workspace starts as a copy of `samples/`.
 * A test fails on any error that the window shows or the extension logs, unless it awaits `errors.expect` for it.
 * With `restricted`, each test gets a VS Code of its own that does not trust the workspace.
 */
export function useVsCode({ restricted = false } = {}): () => Workbench {
  let workbench: Workbench | undefined;
  /** As they were written, since a second try inherits the first one's function. */
  const bodies = new Map<string, Mocha.AsyncFunc>();
  beforeEach(async function () {
    // VS Code has races of its own. A test that needed its second try is named at the end of the log.
    if (process.env.CI) this.currentTest!.retries(1);
    this.timeout(20 * 60_000);
    if (restricted) await closeVsCode();
    workbench = undefined;
    workbench = await (shared ??= start(this, restricted));
    await workbench.reset();
    // A failure in `afterEach` would end the whole suite.
    const body = (bodies.get(this.currentTest!.fullTitle()) ?? this.currentTest!.fn) as Mocha.AsyncFunc;
    bodies.set(this.currentTest!.fullTitle(), body);
    this.currentTest!.fn = function (this: Mocha.Context) {
      return workbench!.errors.during(() => body.call(this));
    };
  });
  afterEach(async function () {
    if (!workbench) return closeVsCode();
    if (!this.currentTest || this.currentTest.isPassed() || this.currentTest.isPending()) return;
    const name = `failed-${this.currentTest.title.replace(/\W+/g, '-').slice(0, 60)}`;
    console.log(`      The window at that moment: ${await workbench.screenshot(name)}`);
    console.log(
      serverLog()
        .match(/^.*Extension Host Process.*$/gm)
        ?.join('\n'),
    );
    await closeVsCode();
  });
  if (restricted) after(closeVsCode);
  return () => workbench!;
}
