import assert from 'node:assert/strict';
import { mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { useVsCode } from './harness';
import { eventually } from './workbench';

describe('teaching, in VS Code', function () {
  this.timeout(400_000);
  const vscode = useVsCode();
  const read = (name: string) => readFileSync(path.join(vscode().workspace, name), 'utf8');
  const notification = (text: string) => vscode().notification(text);
  const terminalShows = (text: RegExp) => eventually(async () => assert.match(await vscode().terminalText(), text));
  const variablesShow = (row: RegExp) =>
    eventually(async () => assert.match((await vscode().variables()).join('\n'), row));

  async function startCourse(): Promise<void> {
    const folder = path.join(vscode().workspace, 'my course');
    mkdirSync(folder, { recursive: true });
    await vscode().command('SYCL: Start the Course');
    const dialog = vscode().page.locator('.quick-input-widget', { hasText: 'Your Copy of the Course' });
    await dialog.locator('.quick-input-list .monaco-list-row', { hasText: 'my course' }).click();
    await dialog.locator('.monaco-list-row', { hasText: 'my course' }).waitFor({ state: 'detached' });
    await dialog.getByText('Put the Course Here').click();
    await notification('Your course is in').first().waitFor();
  }

  it('starts the course, fails an exercise, and passes it once it is mended', async () => {
    const { page } = vscode();
    const source = 'my course/01-first-program/exercise.cpp';
    await startCourse();
    await vscode().webview('h1:text("A first program")');
    await vscode().codeLens('Run exercise');
    await terminalShows(/FAILED A first program[^]*printed: Device: unknown/);
    await vscode().codeLens('Hint');
    const hints = await vscode().webview('text=hint 1 of 3');
    await hints.getByText('Another Hint').click();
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
    await terminalShows(/Twice -8 is -16\s+PASSED A first program/);
    await notification('1 of 15 passed').getByText('Next Exercise').click();
    await vscode().webview('h1:text("Hello, world")');
    await vscode().command('Testing: Focus on Test Explorer View');
    await page.locator('.test-explorer .monaco-list-row', { hasText: /my course.*1 of 15 passed/ }).click();
    await vscode().screenshot('exercise-passed');

    await startCourse();
    await vscode().codeLens('Debug');
    await notification('has no breakpoint').getByText('Stop in the First Kernel').click();
    await vscode().stoppedAt(vscode().lineOf(source, '*number += *number'));
    await variablesShow(/\$global_id = 0/);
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
  });

  it('plays a lesson, and comes back after the learner has looked around', async () => {
    await vscode().command('SYCL: Play a Lesson');
    await vscode().pick('The memory hierarchy');
    const lesson = await vscode().webview('nav select[aria-label="Stop"]');
    const press = async (name: string, arrival: string) => {
      await lesson.getByRole('button', { name, exact: true }).click();
      await lesson.getByText(arrival).waitFor();
      assert.equal(await lesson.locator('.error').count(), 0);
    };
    await lesson.getByText('stop 1 of 7').waitFor();
    for (const stop of [2, 3, 4, 5]) await press('Next', `stop ${stop} of 7`);
    await variablesShow(/\$global_id = 5/);
    await press('Previous', 'stop 4 of 7');
    await variablesShow(/\$global_id = 1$/m);
    await (await vscode().webview('text=Colour by')).getByText('tile', { exact: true }).first().waitFor();
    await vscode().screenshot('lesson');

    await vscode().command('Debug: Continue');
    await vscode().page.locator('.statusbar.debugging').waitFor({ state: 'detached' });
    await press('Next', 'stop 5 of 7');
    await variablesShow(/\$global_id = 5/);
    await lesson.getByText('End Lesson').click();
    await vscode().page.locator('.statusbar.debugging').waitFor({ state: 'detached' });
  });

  it('records a stop, and plays a copy of the lesson in another folder', async () => {
    await vscode().debugTo('reverse-array.cpp', 'out[mirror_group');
    await vscode().command('Debug: Continue');
    await variablesShow(/\$global_id = 16/);
    await vscode().command('SYCL: Record This Stop');
    await vscode().answer('Name the lesson file', 'mine');
    await vscode().answer('title', 'The <b>second</b> group');
    await vscode().answer('notice', 'Its `tile` is full.');
    await vscode().pick('Memory: tile');
    await notification('Stop 1 is in mine.lesson').waitFor();
    assert.match(read('mine.lesson'), /^work-item: 16\nview: memory tile$/m);

    // As a learner on Windows might save what they were sent.
    const received = Buffer.from(`\ufeff${read('mine.lesson').replaceAll('\n', '\r\n')}`, 'utf16le');
    vscode().write("Zoë's copy/mine.lesson", received);
    vscode().write("Zoë's copy/reverse-array.cpp", read('reverse-array.cpp'));
    await vscode().reset();
    await vscode().open("Zoë's copy/mine.lesson");
    await vscode().codeLens('Play lesson');
    const lesson = await vscode().webview('h1:text-is("The <b>second</b> group")');
    await lesson.getByText('stop 1 of 1').waitFor();
    await variablesShow(/\$global_id = 16/);
    await lesson.getByText('End Lesson').click();
  });

  it('shows why a kernel is slow', async () => {
    await vscode().open('transpose.cpp');
    await vscode().command('SYCL: Why Is My Kernel Slow?');
    const profile = await vscode().webview('.kernel');
    assert.deepEqual(await profile.locator('.poor .quality').allInnerTexts(), ['▲ 25% coalesced']);
    await profile.getByRole('button', { name: 'Line 24' }).click();
    await vscode().statusItem('Ln 24,').waitFor();
    await vscode().screenshot('profile');
  });

  it('explains names, finds the headers, and has a walkthrough', async () => {
    const { page } = vscode();
    vscode().write('.clangd', 'CompileFlags:\n  Add: [-DMINE]\n');
    await vscode().command('Welcome: Open Walkthrough');
    await vscode().pick('Get Started with SYCL Scope');
    await vscode().webview('h1:text("Run a sample")');
    await vscode().screenshot('walkthrough');
    await page.locator('.getting-started-step').getByText('Open a Sample').click();
    await vscode().pick('reverse-array.cpp');

    await page.locator('.view-line span span', { hasText: /^local_accessor$/ }).hover();
    await page.locator('.monaco-hover', { hasText: 'shared by one work-group' }).waitFor();
    await vscode().screenshot('hover');

    await vscode().command('SYCL: Let C++ Extensions Find the SYCL Headers');
    await notification('now find the SYCL headers').waitFor();
    const headers = JSON.parse(read('.vscode/c_cpp_properties.json')).configurations[0].includePath[2];
    assert.match(readFileSync(path.join(headers, 'sycl', 'sycl.hpp'), 'utf8'), /#include/);
    assert.match(read('.clangd'), /"-std=c\+\+20"/);
    assert.ok(read('.clangd').includes(headers) && read('.clangd').includes('-DMINE'));
  });
});
