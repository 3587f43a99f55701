import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { installedPath } from '../../runtime/platform/node/installation';
import { useVsCode } from './harness';
import { eventually } from './workbench';

describe('the course, in VS Code', function () {
  this.timeout(400_000);
  const vscode = useVsCode();
  const read = (name: string) => readFileSync(path.join(vscode().workspace, name), 'utf8');
  const notification = (text: string) => vscode().notification(text);

  const courses = () => vscode().texts('.test-explorer .monaco-list-row[aria-level="1"]');
  afterEach(() => vscode() && rmSync(path.join(vscode().workspace, 'sycl-course'), { recursive: true, force: true }));

  /** In the folder that the dialog offers. Its notice says that the first exercise is in view. */
  async function startCourse(): Promise<void> {
    await vscode().command('Notifications: Clear All Notifications');
    await vscode().command('SYCL: Start the Course');
    const dialog = vscode().page.locator('.quick-input-widget', { hasText: 'Your Copy of the Course' });
    await dialog.locator('.quick-input-list .monaco-list-row', { hasText: 'lessons' }).waitFor();
    await dialog.getByText('Put the Course Here').click();
    await notification('Your course is in').waitFor();
    assert.ok(await vscode().page.locator('.monaco-editor[data-uri$="01-first-program/exercise.cpp"]').isVisible());
  }

  it('starts the course, fails an exercise, and passes it once it is mended', async () => {
    const { page } = vscode();
    const source = 'sycl-course/01-first-program/exercise.cpp';
    await startCourse();
    await vscode().webview('h1:text("A first program")');
    await vscode().codeLens('Run exercise');
    await vscode().showsInTerminal(/FAILED A first program[^]*printed: Device: unknown/);
    await vscode().codeLens('Hint');
    await vscode().webview('text=hint 1 of 3');
    await vscode().codeLens('Run exercise');
    await vscode().showsInTerminal(/FAILED/);
    await vscode().codeLens('Hint');
    const hints = await vscode().webview('text=hint 2 of 3');
    await hints.locator('li:nth-child(2) code', { hasText: /^sycl::info::device::name$/ }).waitFor();
    await vscode().screenshot('exercise-failed');

    const edits = {
      'std::string name': 'auto name = queue.get_device().get_info<sycl::info::device::name>();',
      'size_t largest_group':
        'auto largest_group = queue.get_device().get_info<sycl::info::device::max_work_group_size>();',
      'TODO 2': '*number += *number;',
    };
    await vscode().open(source);
    for (const [old, mended] of Object.entries(edits)) {
      await vscode().goToLine(vscode().lineOf(source, old));
      await page.keyboard.press('Shift+End');
      await page.keyboard.insertText(mended);
    }
    await vscode().goToLine(1);
    await vscode().codeLens('Run exercise');
    await vscode().showsInTerminal(/Twice -8 is -16\s+PASSED A first program/);
    await notification('1 of 15 passed').getByText('Next Exercise').click();
    await vscode().webview('h1:text("Hello, world")');
    await vscode().command('Testing: Focus on Test Explorer View');
    await vscode().shows(courses, /^sycl-course ?1 of 15 passed$/);
    await vscode().screenshot('exercise-passed');
    assert.deepEqual(JSON.parse(read('sycl-course/.sycl-progress.json')), {
      version: 1,
      exercises: { '01-first-program': { passed: true, hints: 2 } },
    });
    await vscode().open('sycl-course/04-scalar-add-buffers/exercise.cpp');
    await vscode().webview('h1:has-text("buffers")');

    await startCourse();
    await vscode().codeLens('Debug');
    await notification('has no breakpoint').getByText('Stop in the First Kernel').click();
    await vscode().stoppedAt(vscode().lineOf(source, '*number += *number'));
    await vscode().statusItem('Work-item 0').waitFor();
    await vscode().command('Debug: Stop');
    assert.match(read(source), /\*number \+= \*number/);
    await vscode().codeLens('Compare with solution');
    await page.locator('.monaco-diff-editor').waitFor();
  });

  it("gives a verdict from the Test Explorer's button", async () => {
    const rows = vscode().page.locator('.test-explorer .monaco-list-row');
    await vscode().command('Testing: Focus on Test Explorer View');
    await rows.filter({ hasText: /^\s*exercises.*of 15 passed/ }).click();
    const exercise = rows.filter({ hasText: '15. Find the bug' }).first();
    await exercise.hover();
    await exercise.locator('[aria-label^="Run Test"]').click();
    await exercise.locator('.codicon-testing-failed-icon').waitFor();
    await vscode().command('Problems: Focus on Problems View');
    await eventually(async () => assert.match((await vscode().problems()).join('\n'), /missing-wait/));
  });

  it('shows a picture before and after', async () => {
    await vscode().open('exercises/12-image-convolution/exercise.cpp');
    await vscode().command('SYCL: Run Exercise');
    const pictures = await vscode().webview('.figures img');
    const widths = () => pictures.locator('img').evaluateAll((all) => all.map((img) => img.naturalWidth));
    await eventually(async () => assert.deepEqual(await widths(), [512, 512]));
    await vscode().screenshot('before-after');
    const source = 'exercises/12-image-convolution/exercise.cpp';
    await vscode().replaceLine(source, 'int main', 'typo');
    await vscode().command('SYCL: Run Exercise');
    await vscode().showsInTerminal(/does not compile/);
    await vscode().page.locator('.tab', { hasText: 'Before and After' }).waitFor({ state: 'detached' });
  });

  it("takes over the progress in the editor's state, and has it in a window with none", async () => {
    const course = path.join(vscode().workspace, 'exercises');
    const state = readFileSync(installedPath('test', 'frozen', 'editor-state.json'), 'utf8').replaceAll(
      'COURSE',
      course,
    );
    for (const stored of [state, '{}']) {
      await vscode().reloadWithState(stored);
      await vscode().command('Testing: Focus on Test Explorer View');
      await vscode().shows(courses, /^exercises ?2 of 15 passed$/);
    }
  });
});
