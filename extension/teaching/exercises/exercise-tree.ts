import path from 'node:path';
import * as vscode from 'vscode';
import { isExerciseSource, STARTING_FILE, titleOf } from '../../../runtime/course/layout';

/** The key holds the format's version. The value lists the ids of the exercises whose last verdict was a pass. */
const PASSED_KEY = 'passedExercises.v1';
const PATTERN = `**/${STARTING_FILE}`;

const childrenOf = (collection: vscode.TestItemCollection): vscode.TestItem[] =>
  [...collection].map(([, item]) => item);

/** The exercises in the Test Explorer: one node for each course, which is a folder of them, with its progress. */
export class ExerciseTree implements vscode.Disposable {
  readonly controller = vscode.tests.createTestController('syclscope.exercises', 'SYCL Exercises');
  private readonly watcher = vscode.workspace.createFileSystemWatcher(PATTERN, false, true, false);

  constructor(private readonly state: vscode.Memento) {
    this.watcher.onDidCreate(() => this.refresh());
    this.watcher.onDidDelete(() => this.refresh());
    this.controller.refreshHandler = () => this.refresh();
    void this.refresh();
  }

  async refresh(): Promise<void> {
    const files = await vscode.workspace.findFiles(PATTERN, '**/node_modules/**');
    for (const course of childrenOf(this.controller.items)) {
      for (const [id] of [...course.children]) if (!isExerciseSource(id)) course.children.delete(id);
      if (course.children.size === 0) this.controller.items.delete(course.id);
      else this.describe(course);
    }
    for (const file of files) if (isExerciseSource(file.fsPath)) this.itemFor(file);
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
      `${number ? `${Number(number)}. ` : ''}${titleOf(folder)}`,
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

  async record(item: vscode.TestItem, passed: boolean): Promise<void> {
    const others = this.passed().filter((id) => id !== item.id);
    await this.state.update(PASSED_KEY, passed ? [...others, item.id] : others);
    if (item.parent) this.describe(item.parent);
  }

  /** The first exercise after this one that has not been passed, going round to the start of the course. */
  nextAfter(item: vscode.TestItem): vscode.TestItem | undefined {
    const course = this.requested(new vscode.TestRunRequest([item.parent ?? item]));
    const open = course.filter(({ id }) => !this.passed().includes(id));
    return open.find(({ id }) => id > item.id) ?? open[0];
  }

  dispose(): void {
    this.watcher.dispose();
    this.controller.dispose();
  }

  private passed(): readonly string[] {
    return this.state.get<string[]>(PASSED_KEY, []);
  }

  private describe(course: vscode.TestItem): void {
    const items = childrenOf(course.children);
    const passed = items.filter(({ id }) => this.passed().includes(id));
    for (const item of items) item.description = passed.includes(item) ? 'passed' : undefined;
    course.description = `${passed.length} of ${items.length} passed`;
  }
}
