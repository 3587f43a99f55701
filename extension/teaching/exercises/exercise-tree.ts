import path from 'node:path';
import * as vscode from 'vscode';
import { isOriginalCourse } from '../../../runtime/course/copy-course';
import { isExerciseSource, STARTING_FILE, titleOf } from '../../../runtime/course/layout';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import type { LearnerProgress } from './learner-progress';

const PATTERN = `**/${STARTING_FILE}`;

const childrenOf = (collection: vscode.TestItemCollection): vscode.TestItem[] =>
  [...collection].map(([, item]) => item);

/** The exercises in the Test Explorer: one node for each course, which is a folder of them, with its progress. */
export class ExerciseTree {
  readonly controller = vscode.tests.createTestController('syclscope.exercises', 'SYCL Exercises');
  private readonly watcher = vscode.workspace.createFileSystemWatcher(PATTERN, false, true, true);
  /** Of a folder that is deleted, only the folder is announced. */
  private readonly deletions = vscode.workspace.createFileSystemWatcher('**', true, true, false);
  readonly subscriptions: readonly vscode.Disposable[] = [this.watcher, this.deletions, this.controller];

  constructor(private readonly progress: LearnerProgress) {
    this.watcher.onDidCreate(() => this.refresh());
    this.deletions.onDidDelete(({ fsPath }) => {
      if (this.requested(new vscode.TestRunRequest()).some(({ id }) => id.startsWith(fsPath))) void this.refresh();
    });
    this.controller.refreshHandler = () => this.refresh();
    void this.refresh();
  }

  async refresh(): Promise<void> {
    const found = await vscode.workspace.findFiles(PATTERN, '**/node_modules/**');
    const files = found.filter(({ fsPath }) => isExerciseSource(platform, fsPath));
    // Beside a learner's copy, the originals would be a second course with no progress.
    const copies = files.filter(({ fsPath }) => !isOriginalCourse(platform, path.join(fsPath, '..', '..')));
    for (const course of childrenOf(this.controller.items)) {
      for (const [id] of [...course.children]) if (!isExerciseSource(platform, id)) course.children.delete(id);
      const superseded = copies.length > 0 && isOriginalCourse(platform, course.id);
      if (course.children.size === 0 || superseded) this.controller.items.delete(course.id);
      else this.describe(course);
    }
    for (const file of copies.length > 0 ? copies : files) this.itemFor(file);
  }

  /** The exercise's node. One outside the workspace gets a node when it is first asked for. */
  itemFor(file: vscode.Uri): vscode.TestItem {
    const folder = path.dirname(file.fsPath);
    const courseId = path.dirname(folder);
    let course = this.controller.items.get(courseId);
    if (!course)
      this.controller.items.add((course = this.controller.createTestItem(courseId, path.basename(courseId))));
    let item = course.children.get(file.fsPath);
    if (item) return item;

    const number = /^\d+/.exec(path.basename(folder))?.[0];
    item = this.controller.createTestItem(
      file.fsPath,
      `${number ? `${Number(number)}. ` : ''}${titleOf(platform, folder)}`,
      file,
    );
    item.sortText = path.basename(folder);
    course.children.add(item);
    this.describe(course);
    return item;
  }

  /** The exercises that a request asks for, in the course's order. */
  requested({ include, exclude = [] }: vscode.TestRunRequest): vscode.TestItem[] {
    const leaves = (item: vscode.TestItem): vscode.TestItem[] => {
      if (exclude.includes(item)) return [];
      return item.uri ? [item] : childrenOf(item.children).flatMap(leaves);
    };
    return (include ?? childrenOf(this.controller.items)).flatMap(leaves).sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  record(item: vscode.TestItem, passed: boolean): void {
    this.progress.record(path.dirname(item.id), { passed });
    if (item.parent) this.describe(item.parent);
  }

  /** The first exercise after this one that has not been passed, going round to the start of the course. */
  nextAfter(item: vscode.TestItem): vscode.TestItem | undefined {
    const course = this.requested(new vscode.TestRunRequest([item.parent ?? item]));
    const open = course.filter((each) => !this.hasPassed(each));
    return open.find(({ id }) => id > item.id) ?? open[0];
  }

  private hasPassed({ id }: vscode.TestItem): boolean {
    return this.progress.of(path.dirname(id)).passed ?? false;
  }

  private describe(course: vscode.TestItem): void {
    const items = childrenOf(course.children);
    const passed = items.filter((item) => this.hasPassed(item));
    for (const item of items) item.description = passed.includes(item) ? 'passed' : undefined;
    course.description = `${passed.length} of ${items.length} passed`;
  }
}
