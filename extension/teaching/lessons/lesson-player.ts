import path from 'node:path';
import type { LaunchArguments, Place } from '../../../debug-adapter/requests';
import { readText } from '../../../runtime/platform/source-text';
import { nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { type Lesson, LessonError, parseLesson } from './lesson-file';
import { launchOfLesson, placeOfStop } from './stop-place';

/** A debug session, as much of it as a lesson needs. */
export interface LessonSession {
  readonly ended: boolean;
  /** Resolves when the program has stopped again or ended, with the `stopped` event's text if it has one. */
  goTo(place: Place): Promise<string | undefined>;
  end(): Promise<void>;
}

/** Resolves when the program has stopped on entry, or has ended without getting there. */
export type SessionStarter = (launch: LaunchArguments) => Promise<LessonSession>;

export function readLesson(file: string): Lesson {
  try {
    return parseLesson(readText(platform, file));
  } catch (error) {
    throw error instanceof LessonError ? new Error(`${path.basename(file)}: ${error.message}`) : error;
  }
}

/** Takes a debug session to a lesson's stops, in any order and from wherever the learner has wandered. */
export class LessonPlayer {
  readonly lesson: Lesson;
  private readonly folder: string;
  private session?: LessonSession;
  private closed = false;

  constructor(
    file: string,
    private readonly startSession: SessionStarter,
  ) {
    this.lesson = readLesson(file);
    this.folder = path.dirname(file);
    if (this.lesson.stops.length === 0) throw new Error(`${path.basename(file)} has no stops yet.`);
  }

  /** Await one call before making the next. It rejects with a message for the learner. */
  async goTo(index: number): Promise<void> {
    const place = placeOfStop(this.folder, this.lesson, this.lesson.stops[index]);
    if (!this.session || this.session.ended) {
      this.session = await this.startSession(launchOfLesson(this.folder, this.lesson));
      if (this.closed) return this.close();
      if (this.session.ended) throw new Error('The program did not start. Problems or the Debug Console says why.');
    }
    const excuse = await this.session.goTo(place);
    if (excuse) throw new Error(`The program did not come to this stop. ${excuse}`);
    if (this.session.ended && !this.closed) {
      throw new Error(`The program ended before it came to this stop, at line ${place.line}.`);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    if (this.session && !this.session.ended) await this.session.end();
  }
}
