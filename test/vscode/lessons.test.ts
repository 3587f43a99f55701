import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readLesson } from '../../extension/teaching/lessons/lesson-player';
import { placeOfStop } from '../../extension/teaching/lessons/stop-place';
import { installedPath } from '../../runtime/platform/node/installation';
import { useVsCode } from './harness';

const LESSONS = installedPath('samples', 'lessons');
/** What each kind of view draws once it has something to show. */
const DRAWN = {
  grid: '#grid .cells',
  barriers: '#barriers .parties',
  memory: '#memory .card',
  'task-graph': '#graph .legend',
};

describe('lessons, in VS Code', function () {
  this.timeout(400_000);
  const vscode = useVsCode();
  const read = (name: string) => readFileSync(path.join(vscode().workspace, name), 'utf8');
  const notification = (text: string) => vscode().notification(text);

  for (const name of readdirSync(LESSONS).filter((file) => file.endsWith('.lesson'))) {
    it(`plays every stop of ${name}`, async () => {
      const shipped = readLesson(path.join(LESSONS, name));
      await vscode().command('SYCL: Play a Lesson');
      await vscode().pick(shipped.title);
      const lesson = await vscode().webview('nav select[aria-label="Stop"]');
      for (const [index, stop] of shipped.stops.entries()) {
        if (index > 0) await lesson.getByRole('button', { name: 'Next', exact: true }).click();
        await lesson.getByText(`stop ${index + 1} of ${shipped.stops.length}`).waitFor();
        await vscode().stoppedAt(placeOfStop(LESSONS, shipped, stop).line);
        const { kind, subject } = stop.view;
        if (kind === 'variables') await vscode().showsVariable(/ = /);
        else {
          const drawn = kind === 'memory' ? `${DRAWN.memory}[data-memory=${subject}]` : DRAWN[kind];
          await (await vscode().webview(drawn)).locator(drawn).last().waitFor();
        }
        await vscode().settle();
        await vscode().screenshot(`lesson-${name[0]}-${index + 1}`);
      }
      await lesson.getByText('End Lesson').click();
      await vscode().sessionEnds();
    });
  }

  it('plays a lesson, and comes back after the learner has looked around', async () => {
    await vscode().command('SYCL: Play a Lesson');
    await vscode().pick('The memory hierarchy');
    const lesson = await vscode().webview('nav select[aria-label="Stop"]');
    const press = async (name: string, arrival: string) => {
      await lesson.getByRole('button', { name, exact: true }).click();
      await lesson.getByText(arrival).waitFor();
    };
    await lesson.getByText('stop 1 of 7').waitFor();
    for (const stop of [2, 3, 4, 5]) await press('Next', `stop ${stop} of 7`);
    await vscode().statusItem('Work-item 5:').waitFor();
    await press('Previous', 'stop 4 of 7');
    await vscode().statusItem('Work-item 1:').waitFor();
    await (await vscode().webview('text=Colour by')).getByText('tile', { exact: true }).first().waitFor();

    await vscode().command('Debug: Continue');
    await vscode().sessionEnds();
    await press('Next', 'stop 5 of 7');
    await vscode().statusItem('Work-item 5:').waitFor();
    await lesson.getByText('End Lesson').click();
    await vscode().sessionEnds();
  });

  it('records a stop, and plays a copy of the lesson in another folder', async () => {
    await vscode().debugTo('reverse-array.cpp', 'out[mirror_group');
    await vscode().command('Debug: Continue');
    await vscode().statusItem('Work-item 16:').waitFor();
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
    await vscode().statusItem('Work-item 16:').waitFor();
    await lesson.getByText('End Lesson').click();
  });

  it("records a loop's next round with the default view, and comes back to it", async () => {
    await vscode().debugTo('lessons/2-memory.cpp', 'sum += tile');
    await vscode().command('Debug: Continue');
    await vscode().showsVariable(/^i = 1$/m);
    await vscode().command('Debug: Step Over');
    await vscode().showsVariable(/^sum = 6$/m);
    await vscode().command('SYCL: Record This Stop');
    await vscode().answer('Name the lesson file', 'round');
    await vscode().answer('title', 'Between rounds');
    await vscode().answer('notice', 'Two are added.');
    await vscode().pick('Variables');
    await notification('Stop 1 is in round.lesson').waitFor();
    await vscode().reset();
    await vscode().open('lessons/round.lesson');
    await vscode().codeLens('Play lesson');
    await vscode().webview('text=stop 1 of 1');
    await vscode().showsVariable(/^sum = 6$[^]*^i = 1$/m);
  });
});
