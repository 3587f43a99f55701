import type { ArgumentsOf, ReplyOf } from '../../../debug-adapter/requests';
import { button } from '../../webview/dom';
import { connectToEditor } from '../../webview/editor-api';
import type { FromPage, PageRequest, ToPage } from '../messages';

type Reply = Extract<ToPage, { kind: 'reply' }>;

const MOST_ANSWERS_KEPT = 200;

/** The program has moved on since the question was asked, so there is nothing to tell the user. */
class Outdated extends Error {}

/** What to show for a question that failed. An outdated one fails the whole drawing, which then starts again. */
export function problemOf(error: unknown): string {
  if (error instanceof Outdated) throw error;
  return (error as Error).message;
}

/** The page's way to the debugger, through the extension. */
export class DebuggerLine {
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  /** Nothing changes between two states, so a picture that is drawn again need not ask again. */
  private readonly answers = new Map<string, Promise<unknown>>();
  /** Those of the present state that have no reply yet. A session that ends may never give one. */
  private readonly abandon = new Set<() => void>();
  private nextId = 0;
  private readonly editor = connectToEditor<FromPage, ToPage>((message) => {
    if (message.kind === 'state') {
      this.answers.clear();
      for (const abandon of this.abandon) abandon();
    }
    if (message.kind !== 'reply') return this.onNews(message);
    this.waiting.get(message.id)?.(message);
    this.waiting.delete(message.id);
  });

  constructor(
    private readonly onNews: (news: Exclude<ToPage, Reply>) => void,
    /** Tells the user how an action of theirs ended. */
    readonly announce: (text: string) => void,
  ) {
    this.editor.postMessage({ kind: 'ready' });
  }

  ask<Name extends PageRequest>(name: Name, args: ArgumentsOf<Name>): Promise<ReplyOf<Name>> {
    const question = JSON.stringify([name, args]);
    if (this.answers.size > MOST_ANSWERS_KEPT) this.answers.clear();
    if (!this.answers.has(question)) this.answers.set(question, this.untilOutdated(this.request(name, args)));
    return this.answers.get(question) as Promise<ReplyOf<Name>>;
  }

  private untilOutdated<Answer>(reply: Promise<Answer>): Promise<Answer> {
    let abandon: () => void;
    return new Promise<Answer>((resolve, reject) => {
      this.abandon.add((abandon = () => reject(new Outdated())));
      reply.then(resolve, reject);
    }).finally(() => this.abandon.delete(abandon));
  }

  private request<Name extends PageRequest>(name: Name, args: ArgumentsOf<Name>): Promise<ReplyOf<Name>> {
    const id = this.nextId++;
    this.editor.postMessage({ kind: 'request', id, name, args });
    return new Promise((resolve, reject) =>
      this.waiting.set(id, ({ body, error }) =>
        error === undefined ? resolve(body as ReplyOf<Name>) : reject(new Error(error)),
      ),
    );
  }

  /** Makes a request on the user's behalf, and tells them if it is refused. */
  act<Name extends PageRequest>(name: Name, args: ArgumentsOf<Name>): Promise<ReplyOf<Name> | void> {
    this.announce('');
    return this.request(name, args).catch((error: Error) => this.announce(error.message));
  }

  openSource(file: string, line: number): void {
    this.editor.postMessage({ kind: 'open-source', file, line });
  }

  lineLink(file: string, line: number, key: string): HTMLButtonElement {
    return button({ class: 'link', title: file, 'data-key': key }, () => this.openSource(file, line), `line ${line}`);
  }
}
