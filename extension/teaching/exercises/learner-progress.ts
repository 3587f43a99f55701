import path from 'node:path';
import * as vscode from 'vscode';
import { STARTING_FILE } from '../../../runtime/course/layout';
import { type ExerciseProgress, ProgressError, readProgress, recordProgress } from '../../../runtime/course/progress';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { withoutLinks } from '../../commands';

/** Earlier releases listed the `exercise.cpp` of each passed exercise under this key of the editor's state. */
const PASSED_KEY = 'passedExercises.v1';

/** What the learner has passed and seen, by the exercise's folder. */
export class LearnerProgress {
  /** What could not be written lasts as long as the window. */
  private readonly unsaved = new Map<string, ExerciseProgress>();
  private readonly warnings = new Set<string>();

  constructor(private readonly state: vscode.Memento) {}

  of(exercise: string): ExerciseProgress {
    const stored = this.guarded(() => readProgress(platform, path.dirname(exercise)).get(path.basename(exercise)));
    const progress = { ...stored, ...this.unsaved.get(exercise) };
    const passedEarlier = this.state.get<string[]>(PASSED_KEY, []).includes(path.join(exercise, STARTING_FILE));
    if (progress.passed !== undefined || !passedEarlier) return progress;
    this.record(exercise, { passed: true });
    return { ...progress, passed: true };
  }

  record(exercise: string, change: ExerciseProgress): void {
    const all = { ...this.unsaved.get(exercise), ...change };
    this.unsaved.set(exercise, all);
    this.guarded(() => {
      recordProgress(platform, exercise, all);
      this.unsaved.delete(exercise);
    });
  }

  private guarded<Result>(act: () => Result): Result | undefined {
    try {
      return act();
    } catch (error) {
      if (!(error instanceof ProgressError)) throw error;
      const message = withoutLinks(`Your progress is not being saved. ${error.message}`);
      if (!this.warnings.has(message)) void vscode.window.showWarningMessage(message);
      this.warnings.add(message);
      return undefined;
    }
  }
}
